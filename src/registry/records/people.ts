import { InputError, quote, RunError } from "../../data/errors.js";
import type { Dose, Identity } from "../cards/payload.js";
import { sha256 } from "../storage/native.js";
import type { Change, Store } from "../store.js";

export const PEOPLE = "person/";
/** Each batch's leaves, end to end. Without its salt, a leaf says nothing. */
export const LEAVES = "leaves/";
export const leavesKey = (url: string, root: string): string => `${LEAVES}${root} ${url}`;
export const erasedKey = (root: string, index: number): string => `erased/${root} ${index}`;
const CHECKSUM_LENGTH = 16;

export interface RecordedDose extends Dose {
  salt: string;
  /** The Merkle root of its batch, and its place there. */
  root: string;
  index: number;
}

export interface Person extends Identity {
  issuer: string;
  id: string;
  /** In order of date. */
  doses: RecordedDose[];
  /** One random id is on all the person's cards, so that one entry revokes them all. */
  rid: string;
  /** The keys that have signed a card with that id, the latest last. */
  kids: string[];
  /** The current card. */
  card?: { jws: string; nbf: number; exp: number };
  /** The end of the latest hold, before which no card of theirs may start. */
  heldUntil?: number;
  /** A revoked person gets no card until they are reinstated. */
  revoked?: true;
}

/** One dose, in the columns of a clinic's table. */
export interface DoseRecord {
  person_id: string;
  given_name: string;
  family_name: string;
  birth_date: string;
  vaccine_cvx: string;
  dose_date: string;
  lot: string;
}

export const COLUMNS = [
  "person_id",
  "given_name",
  "family_name",
  "birth_date",
  "vaccine_cvx",
  "dose_date",
  "lot",
] as const;

export const recordOf = (person: Person, dose: Dose): DoseRecord => ({
  person_id: person.id,
  given_name: person.given,
  family_name: person.family,
  birth_date: person.birth,
  vaccine_cvx: dose.cvx,
  dose_date: dose.date,
  lot: dose.lot,
});

/** A record's leaf in its batch. */
export const commitment = (issuer: string, record: DoseRecord, salt: string): string =>
  sha256(JSON.stringify([salt, issuer, ...COLUMNS.map((column) => record[column])]));

const checksum = (text: string): string => sha256(text).slice(0, CHECKSUM_LENGTH);

/** A stored entry's text, and whether it is as it was written. */
export function unseal(entry: string): { text: string; intact: boolean } {
  const text = entry.slice(CHECKSUM_LENGTH);
  return { text, intact: entry.startsWith(checksum(text)) };
}

/** Everything personal that a registry holds, one entry a person. */
export class People {
  constructor(
    private readonly store: Store,
    private readonly secret: string,
  ) {}

  /** Ids that differ only in letter case or width share a key, as their cards might share a file. */
  keyOf(issuer: string, id: string): string {
    const folded = id.normalize("NFKC").toLowerCase();
    return PEOPLE + sha256(`${this.secret} ${issuer} ${folded}`).slice(0, 32);
  }

  at(key: string): Person | undefined {
    const entry = this.store.get(key);
    if (entry === undefined) return undefined;
    const { text, intact } = unseal(entry);
    if (intact) return JSON.parse(text) as Person;
    throw new RunError("A stored record is damaged. Run `vaxsim registry audit`.");
  }

  require(issuer: string, id: string): Person {
    const person = this.at(this.keyOf(issuer, id));
    if (person?.id.normalize("NFC") === id.normalize("NFC")) return person;
    throw new InputError(
      `${quote(issuer)} has no record of the person ${quote(id)}.`,
      person ? `Did you mean ${quote(person.id)}?` : "Give the person_id of the clinic's table.",
    );
  }

  entryFor(person: Person, key = this.keyOf(person.issuer, person.id)): Change {
    const text = JSON.stringify(person);
    return [key, checksum(text) + text];
  }
}
