// What an issuer publishes, in the standard's own forms: its address, key set and revocation lists.
import * as z from "zod";
import { InputError, quote } from "../../data/errors.js";
import { BYTES_32, CURVE, importPublicKey, type PublicKey } from "../cards/keys.js";
import { REVOCATION } from "../check/trust.js";
import { dig, listOf, readShape } from "../read-json.js";

const LONGEST_URL = 150;
/** One write must fit in a block. */
const MOST_KEYS = 100;

const jwksSchema = z.object({
  keys: z
    .array(
      z.object({
        kty: z.literal(CURVE.kty),
        crv: z.literal(CURVE.crv),
        kid: z.string(),
        x: z.string().regex(BYTES_32, "It is not 32 bytes in base64url"),
        y: z.string().regex(BYTES_32, "It is not 32 bytes in base64url"),
      }),
    )
    .min(1)
    .max(MOST_KEYS),
});

const crlSchema = z.object({
  kid: z.string(),
  method: z.literal("rid"),
  rids: z.array(z.string().regex(REVOCATION, "It is not a rid or rid.timestamp")),
});

export type RevocationList = z.infer<typeof crlSchema>;

export function checkIssuerUrl(url: string): void {
  const isPlain = /^https:\/\/[!-~]+$/.test(url) && !/[?#@\\"<>]|\/$/.test(url);
  if (isPlain && url.length <= LONGEST_URL && URL.canParse(url)) return;
  throw new InputError(
    `${quote(url)} cannot be an issuer's address.`,
    `Write it like https://clinic.example: with https, no "/" at the end, no query, and at most ${LONGEST_URL} characters.`,
    { file: "--url" },
  );
}

export async function readKeySet(jwks: unknown): Promise<PublicKey[]> {
  const file = "--jwks";
  if (listOf(dig(jwks, "keys")).some((key) => dig(key, "d") !== undefined)) {
    const fix = "Ask the issuer to replace that key, and to send only public ones.";
    throw new InputError("The key set holds a private key.", fix, { file });
  }
  const { keys } = readShape(jwksSchema, jwks, "a set of ES256 keys", file);
  for (const [index, key] of keys.entries()) {
    if (await importPublicKey(key)) continue;
    const problem = "This key is not on the P-256 curve, or its kid is not its thumbprint.";
    throw new InputError(problem, "Ask the issuer for its keys.", { file, key: `keys.${index}` });
  }
  return [...new Map(keys.map(({ kid, x, y }) => [kid, { kid, x, y }])).values()];
}

export const writeKeySet = (keys: PublicKey[]): { keys: object[] } => ({
  keys: keys.map((key) => ({ ...CURVE, use: "sig", alg: "ES256", ...key })),
});

export function readRevocationList(crl: unknown, keys: PublicKey[]): RevocationList {
  const file = "--crl";
  const list = readShape(crlSchema, crl, "a revocation list", file);
  if (keys.some(({ kid }) => kid === list.kid)) return list;
  const problem = `The list is for the key ${quote(list.kid)}, which the issuer does not have.`;
  throw new InputError(problem, "Give that key with --jwks.", { file });
}
