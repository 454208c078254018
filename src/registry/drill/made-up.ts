import type { DoseRecord } from "../records/people.js";
import { DAY, toDay } from "../time.js";

const GIVEN = ["Amara", "José", "美玲", "Ольга", "Sami", "Ngọc", "Tomás", "ليلى"];
export const MADE_UP_CLINIC = { name: "Made-up Clinic", url: "https://clinic.example" };

/** A dose for the made-up person with this number. The default vaccine takes only one. */
export function madeUpDose(person: number, at: number, vaccine_cvx = "212"): DoseRecord {
  return {
    person_id: `made-up-${person}`,
    given_name: GIVEN[person % GIVEN.length],
    family_name: `Made-Up ${person}`,
    birth_date: toDay((((person * 7919) % 20_000) - 9000) * DAY),
    vaccine_cvx,
    dose_date: toDay(at),
    lot: `LOT${1000 + (person % 97)}`,
  };
}
