import { quote } from "../../data/errors.js";
import { BATCHES, type RecordedBatch, revokedKey } from "../chain/state.js";
import { dig, tryJson } from "../read-json.js";
import { merkleRoot, splitHashes } from "../records/merkle.js";
import {
  commitment,
  erasedKey,
  LEAVES,
  PEOPLE,
  type Person,
  recordOf,
  unseal,
} from "../records/people.js";
import type { Session } from "../session.js";
import type { Replay } from "./replay.js";

export interface RecordFindings {
  records: number;
  erased: number;
  problems: string[];
}

interface Batch {
  leaves: string[];
  /** Which leaves a stored record claims. */
  claimed: Uint8Array;
}

/** This folder's batches by root and issuer, each compared with the ledger's. */
async function readBatches(
  { folder }: Session,
  { index }: Replay,
  problems: string[],
): Promise<Map<string, Batch>> {
  const batches = new Map<string, Batch>();
  for await (const [name, text] of folder.records.entries(LEAVES)) {
    const leaves = splitHashes(text);
    batches.set(name, { leaves, claimed: new Uint8Array(leaves.length) });
    const recorded = tryJson(index.get(BATCHES + name) ?? "");
    if (!recorded) problems.push(`The batch ${name} is not on the ledger.`);
    else if (
      !name.startsWith(`${merkleRoot(leaves)} `) ||
      dig(recorded, "records") !== leaves.length
    ) {
      problems.push(`The batch ${name} has been altered.`);
    }
  }
  for (const [key, text = ""] of index.changes) {
    const name = key.slice(BATCHES.length);
    if (!key.startsWith(BATCHES) || batches.has(name)) continue;
    const { sender, write } = JSON.parse(text) as RecordedBatch;
    if (folder.keyring.hasAccount(sender))
      problems.push(`The records of write ${write} are missing.`);
  }
  return batches;
}

function checkPerson(person: Person, batches: Map<string, Batch>, { index }: Replay): string[] {
  const { issuer, id, rid, kids } = person;
  const problems: string[] = [];
  for (const dose of person.doses) {
    const batch = batches.get(`${dose.root} ${issuer}`);
    const record = `The record of ${quote(id)} for ${dose.date}`;
    if (batch?.leaves[dose.index] !== commitment(issuer, recordOf(person, dose), dose.salt)) {
      problems.push(`${record} has been altered: it is not what the ledger holds.`);
    } else if (batch.claimed[dose.index]) problems.push(`${record} is stored twice.`);
    if (batch) batch.claimed[dose.index] = 1;
  }
  if (kids.some((kid) => index.get(revokedKey(issuer, kid, rid)))) {
    problems.push(`The card of ${quote(id)} is revoked on the ledger, but not in their record.`);
  }
  return problems;
}

/** Holds every record to the ledger's roots, and every leaf to a record or an erasure. */
export async function auditRecords(session: Session, replay: Replay): Promise<RecordFindings> {
  const { records: store } = session.folder;
  const found: RecordFindings = { records: 0, erased: 0, problems: [] };
  const batches = await readBatches(session, replay, found.problems);
  for await (const [key, entry] of store.entries(PEOPLE)) {
    const { text, intact } = unseal(entry);
    const person = intact ? (tryJson(text) as Person | undefined) : undefined;
    if (person && session.people.keyOf(person.issuer, person.id) === PEOPLE + key) {
      found.records += person.doses.length;
      found.problems.push(...checkPerson(person, batches, replay));
    } else {
      const id = /"id":"([^"]*)"/.exec(text)?.[1];
      found.problems.push(`The record of ${id ? quote(id) : `the entry ${key}`} has been altered.`);
    }
  }
  for (const [name, { claimed }] of batches) {
    claimed.forEach((isClaimed, index) => {
      if (isClaimed) return;
      if (store.get(erasedKey(name.split(" ")[0], index)) !== undefined) found.erased++;
      else
        found.problems.push(`Record ${index + 1} of the batch ${name} is missing or unreadable.`);
    });
  }
  return found;
}
