/** The ways of making a false claim at a door. */
export const FALSE_CLAIMS = ["forged", "altered", "expired", "revoked", "borrowed"] as const;
export type FalseClaim = (typeof FALSE_CLAIMS)[number];
