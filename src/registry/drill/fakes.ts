import type { Signer } from "../cards/keys.js";
import { writePayload } from "../cards/payload.js";
import { signPayload } from "../cards/sign.js";
import { newRid } from "../records/merge-doses.js";
import type { DoseRecord } from "../records/people.js";
import { deflate } from "../storage/native.js";
import { DAY } from "../time.js";
import { MADE_UP_CLINIC } from "./made-up.js";

/** What a card would say if the made-up clinic had given this dose. */
function claim(dose: DoseRecord, now: number): string {
  return writePayload({
    iss: MADE_UP_CLINIC.url,
    nbf: now - DAY,
    exp: now + 364 * DAY,
    rid: newRid(),
    given: dose.given_name,
    family: dose.family_name,
    birth: dose.birth_date,
    doses: [{ cvx: dose.vaccine_cvx, date: dose.dose_date, lot: dose.lot }],
  });
}

/** A card that is right in every way but its key. */
export const forge = (dose: DoseRecord, forger: Signer, now: number): Promise<string> =>
  signPayload(claim(dose, now), forger);

/** A real card, rewritten for someone else under its old signature. */
export function alter(jws: string, dose: DoseRecord, now: number): string {
  return jws
    .split(".")
    .with(1, deflate(claim(dose, now)))
    .join(".");
}
