// Each record is hashed, compressed and signed. Node does each several times faster than portable
// code, which only the verifier needs.
import { Buffer } from "node:buffer";
import crypto, { KeyObject, randomFillSync, sign, type webcrypto } from "node:crypto";
import { deflateRawSync } from "node:zlib";

/** Cards are small, and setting up the default buffers would take most of the time. */
const SMALL_BUFFERS = { windowBits: 11, memLevel: 3, chunkSize: 1024 };

/** The SHA-256 of UTF-8 text, in hexadecimal. Node has had the quicker way since 20.12. */
export const sha256 = (text: string): string =>
  crypto.hash?.("sha256", text) ?? crypto.createHash("sha256").update(text).digest("hex");

export const toBase64url = (text: string): string => Buffer.from(text).toString("base64url");

/** Raw DEFLATE, in base64url. */
export const deflate = (text: string): string =>
  deflateRawSync(text, SMALL_BUFFERS).toString("base64url");

/** Adds the ES256 signature to the first two parts of a JWS. It is made on another thread. */
export function appendSignature(parts: string, key: webcrypto.CryptoKey): Promise<string> {
  const signing = { key: KeyObject.from(key), dsaEncoding: "ieee-p1363" } as const;
  return new Promise((resolve, reject) => {
    sign("sha256", Buffer.from(parts, "latin1"), signing, (error, signature) => {
      if (error) reject(error);
      else resolve(`${parts}.${signature.toString("base64url")}`);
    });
  });
}

const pool = Buffer.alloc(4096);
let used = pool.length;

/** Secure random bytes as text, drawn from the system a pool at a time. */
export function randomText(bytes: number, encoding: "hex" | "base64url"): string {
  if (used + bytes > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return pool.toString(encoding, used, (used += bytes));
}
