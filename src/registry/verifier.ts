// The entry `vaxsim/verifier`. It runs in browsers as well as in Node.
export type { Holder } from "./cards/payload.js";
export { type SnapshotSummary, Verifier, type VerifierOptions } from "./check/offline-verifier.js";
export { SnapshotError } from "./check/snapshot.js";
export type { Reason, Verdict } from "./check/verdict.js";
