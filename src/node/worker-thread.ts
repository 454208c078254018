import { Worker } from "node:worker_threads";
import { fromPlainError, RunError } from "../model/errors.js";
import type { Study } from "../model/study.js";
import type { Batch, BatchResult } from "../study/batch.js";
import type { WorkerPlan } from "../study/network/workers.js";
import type { Reply, Request } from "./worker-messages.js";

/** A batch on its way through the pool. */
export interface Task {
  study: Study;
  batch: Batch;
  /** For a network, once the task is next in line. */
  plan?: WorkerPlan;
  /** Long enough that it should not queue behind another, nor be left to finish unwanted. */
  slow: boolean;
  /** False once its job has been given up. */
  wanted: boolean;
  resolve(result: BatchResult): void;
  reject(error: unknown): void;
}

/** A failure of the machine, such as want of memory, and not of the model. */
export class WorkerLost extends RunError {}

const STUDY_SLOTS = 4;

/** One worker, which keeps the process alive only while somebody waits for it. */
export class WorkerThread {
  /** Sent and not yet answered, oldest first. */
  readonly tasks: Task[] = [];
  stopped = false;
  private readonly worker: Worker;
  private readonly slots: Study[] = [];
  private studiesSent = 0;

  /** `onChange` is called when the worker answers or dies. */
  constructor(script: URL, onChange: () => void) {
    // The host program's own flags, such as --input-type or --inspect, would break a worker.
    this.worker = new Worker(script, { execArgv: [] });
    const die = (cause: string): void => {
      if (this.stopped) return;
      const error = new WorkerLost(`A worker thread stopped (${cause}). Try fewer workers.`);
      for (const task of this.stop()) task.reject(error);
      onChange();
    };
    this.worker.on("error", (error: Error) => die(error.message));
    this.worker.on("exit", (code) => die(`exit code ${code}`));
    this.worker.on("message", (reply: Reply) => {
      const task = this.tasks.shift();
      if ("result" in reply) task?.resolve(reply.result);
      else task?.reject(fromPlainError(reply.error));
      onChange();
    });
  }

  send(task: Task): void {
    let slot = this.slots.indexOf(task.study);
    if (slot < 0) {
      slot = this.studiesSent++ % STUDY_SLOTS;
      this.worker.postMessage({ kind: "study", slot, study: task.study } satisfies Request);
      this.slots[slot] = task.study;
    }
    // Posting a view would copy the whole array behind it.
    const { values, replicates } = task.batch;
    const batch = { ...task.batch, values: values.slice(), replicates: replicates.slice() };
    const request: Request = { kind: "batch", slot, batch, graph: task.plan?.graph };
    this.worker.postMessage(request, [batch.values.buffer, batch.replicates.buffer]);
    this.tasks.push(task);
  }

  holdProcessIfWanted(): void {
    if (this.tasks.some((task) => task.wanted)) this.worker.ref();
    else this.worker.unref();
  }

  /** Ends the thread, even in the middle of a batch, and gives back its unanswered tasks. */
  stop(): Task[] {
    this.stopped = true;
    void this.worker.terminate();
    return this.tasks.splice(0);
  }
}
