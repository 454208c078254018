import { CompactSign, decodeProtectedHeader } from "jose";
import * as z from "zod";
import { InputError } from "../../data/errors.js";
import { CURVE, importPublicKey, type Signer } from "../cards/keys.js";
import { dig, readShape, tryJson } from "../read-json.js";
import { signedPayload } from "./check-card.js";
import { policySchema } from "./policy.js";
import { KEY_STATUSES, readRevocation, type Trust } from "./trust.js";
import { messageFor, type Reason } from "./verdict.js";

export const SNAPSHOT_TYPE = "vaxsim-snapshot";
/** Room for about five million revocations. */
export const LONGEST_SNAPSHOT = 128 * 2 ** 20;

const keySchema = z.object({
  kid: z.string(),
  x: z.string(),
  y: z.string(),
  status: z.enum(KEY_STATUSES),
  /** Revocation entries, with spaces between. */
  revoked: z.string(),
});

const snapshotSchema = z.object({
  format: z.literal(1),
  issued: z.number(),
  expires: z.number(),
  head: z.string(),
  policy: policySchema,
  issuers: z.array(z.object({ url: z.string(), name: z.string(), keys: z.array(keySchema) })),
});

export type Snapshot = z.infer<typeof snapshotSchema>;

export class SnapshotError extends InputError {
  constructor(readonly reason: Extract<Reason, `snapshot-${string}`>) {
    super(messageFor(reason), "Get the latest snapshot from the health authority.");
  }
}

export function signSnapshot(snapshot: Snapshot, { key, x, y }: Signer): Promise<string> {
  return new CompactSign(new TextEncoder().encode(JSON.stringify(snapshot)))
    .setProtectedHeader({ alg: "ES256", typ: SNAPSHOT_TYPE, jwk: { ...CURVE, x, y } })
    .sign(key);
}

function readHeader(jws: string): unknown {
  try {
    return jws.length <= LONGEST_SNAPSHOT ? decodeProtectedHeader(jws) : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a snapshot that the key with the thumbprint `authority` signed. */
export async function readSnapshot(text: string, authority: string): Promise<Snapshot> {
  const jws = text.replace(/\s+/g, "");
  const header = readHeader(jws);
  if (dig(header, "typ") !== SNAPSHOT_TYPE) throw new SnapshotError("snapshot-unreadable");
  const [x, y] = ["x", "y"].map((name) => String(dig(header, "jwk", name)));
  const key = await importPublicKey({ kid: authority, x, y });
  const payload = key && (await signedPayload(jws, key));
  if (!payload) throw new SnapshotError("snapshot-forged");
  return readShape(snapshotSchema, tryJson(new TextDecoder().decode(payload)), "a snapshot");
}

export function trustIn({ policy, issuers }: Snapshot): Trust {
  const lists = new Map<string, Map<string, number>>();
  for (const { url, keys } of issuers) {
    for (const { kid, revoked } of keys) {
      const list = new Map<string, number>();
      for (const entry of revoked.split(" ")) list.set(...readRevocation(entry));
      lists.set(`${kid} ${url}`, list);
    }
  }
  return {
    policy,
    issuers,
    revokedBefore: (url, kid, rid) => lists.get(`${kid} ${url}`)?.get(rid),
  };
}
