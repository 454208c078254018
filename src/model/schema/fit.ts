/** The top-level keys that describe a fit. */
export const fitKeys = {};
