import type { PublicKey } from "../cards/keys.js";
import type { Policy } from "./policy.js";

export const KEY_STATUSES = ["active", "retired", "compromised", "removed"] as const;
export type KeyStatus = (typeof KEY_STATUSES)[number];

export interface IssuerKey extends PublicKey {
  status: KeyStatus;
}

export interface TrustedIssuer {
  url: string;
  name: string;
  keys: IssuerKey[];
}

/** All that a check needs to know, from the ledger or from a snapshot of it. */
export interface Trust {
  policy: Policy;
  issuers: TrustedIssuer[];
  /** Cards with this `rid` and an earlier `nbf` are revoked. */
  revokedBefore(url: string, kid: string, rid: string): number | undefined;
}

export const stillVerifies = ({ status }: IssuerKey): boolean =>
  status === "active" || status === "retired";

export const REVOCATION = /^[\w-]{1,24}(\.\d{1,12})?$/;

/** Reads `rid` or `rid.timestamp`. Without a timestamp, every card with that id is revoked. */
export function readRevocation(entry: string): [rid: string, before: number] {
  const dot = entry.indexOf(".");
  return dot < 0 ? [entry, Infinity] : [entry.slice(0, dot), Number(entry.slice(dot + 1))];
}

export const writeRevocation = (rid: string, before: number): string =>
  before === Infinity ? rid : `${rid}.${before}`;
