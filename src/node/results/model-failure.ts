import { InputError, RunError } from "../../model/errors.js";
import type { Executor } from "../../study/batch.js";
import { WorkerLost } from "../worker-thread.js";

/** Tells of a failure that lies in the model, and so would come again on every attempt. */
export function notingModelFailure(executor: Executor, note: (error: Error) => void): Executor {
  return {
    async *execute(job, signal) {
      try {
        yield* executor.execute(job, signal);
      } catch (error) {
        const isOurs = error instanceof RunError || error instanceof InputError;
        if (isOurs && !(error instanceof WorkerLost) && !signal?.aborted) note(error);
        throw error;
      }
    },
  };
}
