import { InputError, quote } from "../../data/errors.js";
import { BYTES_32 } from "../cards/keys.js";
import { type Clock, systemClock, toDate, toSeconds } from "../time.js";
import { cardChecker, type CheckCard } from "./check-card.js";
import { readSnapshot, SnapshotError, trustIn } from "./snapshot.js";
import { notAuthentic, type Verdict } from "./verdict.js";

export interface VerifierOptions {
  /** The authority's key, as `vaxsim registry status` prints it. Get it apart from any snapshot. */
  authority: string;
  /** When the newest snapshot that an earlier verifier loaded was issued. Older ones are refused. */
  newestSeen?: Date;
  now?: Clock;
}

export interface SnapshotSummary {
  /** Save this, and give it to the next verifier as `newestSeen`. */
  issued: Date;
  expires: Date;
  issuers: number;
}

/** Checks cards against a signed snapshot. It fetches nothing, and remembers no card. */
export class Verifier {
  readonly #authority: string;
  readonly #now: Clock;
  #newestSeen: number;
  #loaded?: { check: CheckCard; expires: number };

  constructor({ authority, newestSeen, now = systemClock }: VerifierOptions) {
    if (!BYTES_32.test(authority)) {
      throw new InputError(
        `${quote(authority)} is not an authority's key.`,
        "Copy all 43 characters, as the health authority publishes them.",
      );
    }
    this.#authority = authority;
    this.#now = now;
    this.#newestSeen = newestSeen ? toSeconds(newestSeen) : -Infinity;
  }

  /** Takes a snapshot in place of the last, or throws a `SnapshotError` and keeps the last. */
  async load(text: string): Promise<SnapshotSummary> {
    const snapshot = await readSnapshot(text, this.#authority);
    const { issued, expires, issuers } = snapshot;
    if (issued < this.#newestSeen) throw new SnapshotError("snapshot-older");
    if (toSeconds(this.#now()) >= expires) throw new SnapshotError("snapshot-expired");
    this.#newestSeen = issued;
    this.#loaded = { check: cardChecker(trustIn(snapshot)), expires };
    const admitted = issuers.filter(({ keys }) => keys.some(({ status }) => status === "active"));
    return { issued: toDate(issued), expires: toDate(expires), issuers: admitted.length };
  }

  /** Checks the text of a card file, a JWS, or the `shc:/` text of one or more QR codes. */
  async verify(card: string, at?: Date): Promise<Verdict> {
    if (!this.#loaded) throw new InputError("No snapshot is loaded.", "Load one first.");
    const now = toSeconds(this.#now());
    const time = at ? toSeconds(at) : now;
    if (Math.max(now, time) >= this.#loaded.expires) return notAuthentic("snapshot-expired");
    return this.#loaded.check(card, time);
  }
}
