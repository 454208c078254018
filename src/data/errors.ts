// The registry may import only this folder, and reports bad input as everything else does.
export { addDays, daysBetween, isDate } from "../model/calendar.js";
export { describePlace, InputError, type Place, quote, RunError } from "../model/errors.js";
export { nearest, suggest } from "../model/suggest.js";
