import type { Holder } from "../cards/payload.js";

const MESSAGES = {
  valid: "The card is valid.",
  unreadable: "This is not a SMART Health Card.",
  incomplete: "The card is spread over several QR codes, and some are missing.",
  "too-large": "The card is larger than any real one.",
  "wrong-algorithm": "The card is not signed with ES256.",
  "unknown-key": "The card was not signed by an admitted issuer.",
  "bad-signature": "The card has been altered or forged: its signature does not match.",
  "wrong-issuer": "The card names one issuer and was signed by another.",
  "removed-issuer": "The card's issuer has been removed from the registry.",
  "compromised-key": "The card was signed with a key that is compromised.",
  malformed: "The card is signed, but its content does not follow the standard.",
  revoked: "The card has been revoked.",
  "not-yet-valid": "The card is not yet valid.",
  expired: "The card has expired.",
  "no-vaccination": "The card shows no vaccination that is accepted here.",
  "unfinished-course": "The course of vaccination is unfinished.",
  "too-soon": "The last dose is too recent to count yet.",
  "vaccination-expired": "The last dose was too long ago.",
  "snapshot-unreadable": "This is not a registry snapshot.",
  "snapshot-forged": "The snapshot is altered, or was not signed by the authority's key.",
  "snapshot-expired": "The snapshot has expired.",
  "snapshot-older": "The snapshot is older than one that was loaded before.",
} as const;

export type Reason = keyof typeof MESSAGES;

export interface Verdict {
  /** An admitted key signed the card. */
  authentic: boolean;
  /** It is also unrevoked and in date, and meets the policy. */
  valid: boolean;
  reason: Reason;
  /** The reason as a sentence. */
  message: string;
  /** Only from an authentic card, since a forger can write any name. */
  holder?: Holder;
  issuer?: { url: string; name: string };
}

export const messageFor = (reason: Reason): string => MESSAGES[reason];

export function notAuthentic(reason: Exclude<Reason, "valid">): Verdict {
  return { authentic: false, valid: false, reason, message: MESSAGES[reason] };
}
