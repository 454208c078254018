import { Background } from "../worker/background.js";
import type { Outline } from "../worker/outline.js";
import type { RunView } from "../worker/run-view.js";
import type { Progress } from "../worker/tasks.js";
import type { StudyInput } from "./study-input.js";

/** A run this young is left to finish, since ending it costs the time to start a new worker. */
const PATIENCE_MILLISECONDS = 700;

export interface LiveState {
  /** The last study that could be read, and what it holds. */
  read?: StudyInput;
  outline?: Outline;
  /** The last study that ran to its end. */
  ran?: StudyInput;
  /** The latest results, which may be of the first replicates only. */
  view?: RunView;
  /** The study that `view` came from. */
  viewed?: StudyInput;
  error?: Error;
  status: "running" | "done" | "failed" | "cancelled";
  progress?: Progress;
}

/** Keeps results in step with a study that may change faster than it runs: the latest one wins. */
export class LiveRun {
  state: LiveState = { status: "running" };
  onChange?: () => void;

  private readonly background = new Background();
  private waiting?: StudyInput;
  private current?: { controller: AbortController; impatience?: ReturnType<typeof setTimeout> };

  constructor() {
    this.background.start();
  }

  request(input: StudyInput): void {
    this.waiting = input;
    const { current } = this;
    if (!current) return void this.runWaiting();
    current.impatience ??= setTimeout(() => this.interrupt(), PATIENCE_MILLISECONDS);
  }

  /** Drops what belongs to the study before, so that it is never shown under another's name. */
  replace(input: StudyInput): void {
    this.state = { status: "running" };
    this.waiting = input;
    if (this.current) this.current.controller.abort();
    else void this.runWaiting();
  }

  cancel(): void {
    this.waiting = undefined;
    this.current?.controller.abort();
    this.update({ status: "cancelled", progress: undefined });
  }

  /** A worker that is still loading is not slow, and would only have to load again. */
  private async interrupt(): Promise<void> {
    const { current } = this;
    await this.background.start().ready;
    if (this.current === current) current?.controller.abort();
  }

  private update(changes: Partial<LiveState>): void {
    this.state = { ...this.state, ...changes };
    this.onChange?.();
  }

  private async runWaiting(): Promise<void> {
    while (this.waiting) {
      const input = this.waiting;
      this.waiting = undefined;
      this.current = { controller: new AbortController() };
      await this.run(input, this.current.controller.signal);
      clearTimeout(this.current.impatience);
    }
    this.current = undefined;
  }

  private async run(input: StudyInput, signal: AbortSignal): Promise<void> {
    this.update({ status: "running", progress: undefined });
    try {
      const view = await this.background.perform(
        async (tasks) => {
          const outline = await tasks.open(input);
          const running = tasks.run();
          this.update({ read: input, outline, error: undefined });
          return running;
        },
        {
          signal,
          onUpdate: (update) => this.update({ ...update, ...(update.view && { viewed: input }) }),
        },
      );
      this.update({ ran: input, view, viewed: input, status: "done", progress: undefined });
    } catch (error) {
      if (signal.aborted || this.waiting) return;
      const failure = error instanceof Error ? error : new Error(String(error));
      this.update({ error: failure, status: "failed", progress: undefined });
    }
  }
}
