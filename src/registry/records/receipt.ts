import * as z from "zod";
import { batchKey, type RecordedBatch } from "../chain/state.js";
import { readShape, tryJson } from "../read-json.js";
import type { Session } from "../session.js";
import type { Store } from "../store.js";
import { toDay } from "../time.js";
import { followPath, merklePath, splitHashes } from "./merkle.js";
import { COLUMNS, commitment, type DoseRecord, leavesKey, recordOf } from "./people.js";

/** Proves a person's doses against the ledger, to anyone whom they show it. */
export interface Receipt {
  format: 1;
  issuer: string;
  doses: { record: DoseRecord; salt: string; root: string; index: number; path: string[] }[];
}

const hash = z.string().regex(/^[\da-f]{64}$/);
const receiptSchema = z.object({
  format: z.literal(1),
  issuer: z.string(),
  doses: z
    .array(
      z.object({
        record: z.record(z.enum(COLUMNS), z.string()),
        salt: hash,
        root: z.string(),
        index: z.int().min(0),
        path: z.array(hash).max(32),
      }),
    )
    .min(1)
    .max(1000),
});

export const readReceipt = (text: string, file: string): Receipt =>
  readShape(receiptSchema, tryJson(text), "a receipt", file);

export async function receiptFor(session: Session, url: string, id: string): Promise<Receipt> {
  await session.catchUp();
  const person = session.people.require(session.issuer(url).url, id);
  const doses = person.doses.map((dose) => {
    const { salt, root, index } = dose;
    const leaves = splitHashes(session.folder.records.get(leavesKey(url, root)) ?? "");
    return { record: recordOf(person, dose), salt, root, index, path: merklePath(leaves, index) };
  });
  return { format: 1, issuer: url, doses };
}

/** For each dose, whether the ledger bears it out, and a sentence that says so. */
export function checkReceipt(
  receipt: Receipt,
  ledgerIndex: Pick<Store, "get">,
): { proven: boolean; message: string }[] {
  const { issuer, doses } = readShape(receiptSchema, receipt, "a receipt");
  return doses.map(({ record, salt, root, index, path }, position) => {
    const batch = tryJson(ledgerIndex.get(batchKey(issuer, root)) ?? "") as
      RecordedBatch | undefined;
    const leaf = commitment(issuer, record, salt);
    const dose = `Dose ${position + 1} of the receipt`;
    if (!batch || followPath(leaf, index, batch.records, path) !== root) {
      return { proven: false, message: `${dose} is not on the ledger as it is written.` };
    }
    const message = `${dose} was recorded on ${toDay(batch.time)}, in write ${batch.write}.`;
    return { proven: true, message };
  });
}
