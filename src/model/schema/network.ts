/** The top-level keys that describe a network. */
export const networkKeys = {};
