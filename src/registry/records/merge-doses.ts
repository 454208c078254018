import { quote } from "../../data/errors.js";
import { fold } from "../../data/table/index.js";
import { randomText } from "../storage/native.js";
import type { DoseRow, Problems } from "./dose-table.js";
import type { People, Person, RecordedDose } from "./people.js";

const RID_BYTES = 12;
const SALT_BYTES = 32;
const CORRECT =
  "Correct the row. If the earlier one is wrong and recorded, erase the person first.";

export const newRid = (): string => randomText(RID_BYTES, "base64url");

/** A person that a table names, with what it adds to their record. */
export interface Update {
  key: string;
  person: Person;
  added: RecordedDose[];
  /** The first row that names them. */
  line: number;
}

const differs = (a: string, b: string): boolean => a !== b && fold(a) !== fold(b);

/** A mistyped id must not put one person's dose on another's card. */
function checkIdentity(row: DoseRow, person: Person, problems: Problems): void {
  const twice = (what: string, here: string, before: string): string =>
    `The id ${quote(person.id)} has two ${what}: ${quote(here)} here, and ${quote(before)} before.`;
  if (row.person_id !== person.id && row.person_id.normalize() !== person.id.normalize()) {
    const problem = twice("spellings", row.person_id, person.id);
    problems.add(row.line, "person_id", problem, "Spell it one way.");
  } else if (row.birth_date !== person.birth) {
    const problem = twice("birth dates", row.birth_date, person.birth);
    problems.add(row.line, "birth_date", problem, CORRECT);
  } else if (differs(row.family_name, person.family)) {
    const problem = twice("family names", row.family_name, person.family);
    problems.add(row.line, "family_name", problem, CORRECT);
  } else if (differs(row.given_name, person.given)) {
    const problem = twice("given names", row.given_name, person.given);
    problems.add(row.line, "given_name", problem, CORRECT);
  }
}

function addDose(row: DoseRow, update: Update, problems: Problems): void {
  const { person } = update;
  const { vaccine_cvx: cvx, dose_date: date, lot } = row;
  const sameDay = person.doses.find((dose) => dose.date === date);
  if (!sameDay) {
    const dose = { cvx, date, lot, salt: randomText(SALT_BYTES, "hex"), root: "", index: 0 };
    const place = person.doses.findLastIndex((one) => one.date < date) + 1;
    // Arrays that grow in place keep room for 16 more, which for every person adds up.
    person.doses = person.doses.toSpliced(place, 0, dose);
    update.added = update.added.concat(dose);
  } else if (sameDay.cvx !== cvx || differs(sameDay.lot, lot)) {
    const other = `vaccine ${sameDay.cvx}, lot ${quote(sameDay.lot)}`;
    const problem = `${quote(person.id)} has another dose on ${date} (${other}).`;
    problems.add(row.line, "dose_date", problem, CORRECT);
  }
}

/** Joins rows to the records that there are, in memory. A dose that is known adds nothing. */
export function mergeDoses(
  rows: DoseRow[],
  issuer: string,
  people: People,
  problems: Problems,
): Update[] {
  const updates = new Map<string, Update>();
  for (const row of rows) {
    const { person_id: id, given_name: given, family_name: family, birth_date: birth } = row;
    const key = people.keyOf(issuer, id);
    let update = updates.get(key);
    if (!update) {
      const fresh = { issuer, id, given, family, birth, doses: [], rid: newRid(), kids: [] };
      update = { key, person: people.at(key) ?? fresh, added: [], line: row.line };
      updates.set(key, update);
    }
    checkIdentity(row, update.person, problems);
    if (!problems.has(row.line)) addDose(row, update, problems);
  }
  return [...updates.values()];
}
