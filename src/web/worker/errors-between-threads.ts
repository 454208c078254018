import { transferHandlers } from "comlink";
import { fromPlainError, type PlainError, toPlainError } from "../../model/errors.js";

/** Comlink keeps only an error's message. With this, on both sides, it keeps its place and fix. */
export function carryErrorsWhole(): void {
  const standard = transferHandlers.get("throw");
  if (!standard) throw new Error("Comlink no longer has a handler for thrown values.");
  transferHandlers.set("throw", {
    canHandle: standard.canHandle,
    serialize: ({ value }: { value: unknown }) => [toPlainError(value), []],
    deserialize: (plain: PlainError) => {
      throw fromPlainError(plain);
    },
  });
}
