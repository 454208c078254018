// Each record is hashed and compressed, and Node does both several times faster than JavaScript.
import { Buffer } from "node:buffer";
import { createHash, randomFillSync } from "node:crypto";
import { deflateRawSync } from "node:zlib";

/** The SHA-256 of UTF-8 text, in hexadecimal. */
export const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Raw DEFLATE. Cards are small, and setting up the default buffers would take most of the time. */
export const deflate = (text: string): Uint8Array =>
  deflateRawSync(text, { level: 9, windowBits: 12, memLevel: 4, chunkSize: 1024 });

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
