// The entry `vaxsim/registry`. It needs Node; `vaxsim/verifier` is the part that doesn't.
export { InputError, RunError } from "../data/errors.js";
export type { SignedSnapshot } from "./admin/authority.js";
export type { Application, NewIssuer, Published } from "./admin/issuers.js";
export type { CreateOptions } from "./admin/set-up.js";
export type { Status } from "./admin/status.js";
export type { Audit, AuditOptions } from "./audit/findings.js";
export { auditMirror } from "./audit/mirror.js";
export type { Policy } from "./check/policy.js";
export type { Card } from "./records/card-maker.js";
export type { DoseSource } from "./records/dose-table.js";
export type { Issued, IssueOptions } from "./records/issue.js";
export type { DoseRecord } from "./records/people.js";
export type { Receipt } from "./records/receipt.js";
export type { CardOptions, HoldOptions, Reissued } from "./records/withdraw.js";
export { Registry } from "./registry.js";
export type { Acknowledgement, OpenOptions } from "./session.js";
export * from "./verifier.js";
