import { InputError, quote } from "../../data/errors.js";
import { type Head, headText, parseHead } from "../chain/events.js";
import { checkReceipt, type Receipt } from "../records/receipt.js";
import type { RecordFindings } from "./records.js";
import { Discrepancy, type Replay } from "./replay.js";

const PROBLEMS_SHOWN = 100;

export interface AuditOptions {
  /** A head that was saved earlier. The ledger must still pass through it. */
  head?: string;
  /** A receipt to prove against the ledger. */
  receipt?: Receipt;
}

export interface Audit extends RecordFindings {
  passed: boolean;
  /** The head up to which the ledger is sound, and the number of writes to there. */
  head: string;
  writes: number;
  /** What the receipt proves. */
  proven: string[];
}

export function savedHeads({ head }: AuditOptions): Head[] {
  if (head === undefined) return [];
  const parsed = parseHead(head);
  if (parsed) return [parsed];
  const fix = "Copy it whole from `status`, `audit` or `mirror`: a number, a colon and a hash.";
  throw new InputError(`${quote(head)} is not a head.`, fix, { file: "--head" });
}

/** Runs an audit's checks, which stop at the first flaw in the ledger itself. */
export async function conclude(
  replay: Replay,
  { receipt }: AuditOptions,
  check: () => Promise<RecordFindings | undefined>,
): Promise<Audit> {
  const found = await check().catch((error: unknown) => {
    if (error instanceof Discrepancy) return { records: 0, erased: 0, problems: [error.message] };
    throw error;
  });
  const { records = 0, erased = 0, problems = [] } = found ?? {};
  const proven: string[] = [];
  for (const dose of receipt ? checkReceipt(receipt, replay.index) : []) {
    (dose.proven ? proven : problems).push(dose.message);
  }
  const unshown = problems.splice(PROBLEMS_SHOWN).length;
  if (unshown > 0) problems.push(`There are ${unshown} more problems.`);
  const { state } = replay;
  const passed = problems.length === 0;
  return { passed, head: headText(state), writes: state.writes, records, erased, proven, problems };
}
