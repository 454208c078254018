import { existsSync } from "node:fs";
import { join } from "node:path";
import { decodeUnicode } from "../../data/decode.js";
import { InputError } from "../../model/errors.js";
import { readUserFile } from "../../node/files.js";
import { notAuthentic } from "../../registry/check/verdict.js";
import { SETTINGS_FILE } from "../../registry/storage/names.js";
import { readVenueMemory, writeVenueMemory } from "../../registry/storage/venue-folder.js";
import { DAY, parseTime } from "../../registry/time.js";
import { SnapshotError, type Verdict, Verifier } from "../../registry/verifier.js";
import type { Action, FolderFlags } from "./define.js";
import { folderOf, withRegistry } from "./open.js";
import { readText } from "./user-files.js";

interface VerifyFlags {
  at?: string;
  snapshot?: string;
  authority?: string;
}

const END_OF_DAY = DAY - 0.001;
/** QR text, or three parts of which the first is JSON in base64url. */
const CARD_ITSELF = /^\s*(shc:\/|\{|ey[\w-]{10,}\.[\w-]*\.[\w-]*\s*$)/i;

const isImage = (bytes: Uint8Array): boolean =>
  (bytes[0] === 0x89 && bytes[1] === 0x50) || (bytes[0] === 0xff && bytes[1] === 0xd8);

async function readCard(operand: string): Promise<string> {
  if (CARD_ITSELF.test(operand) && !existsSync(operand)) return operand;
  const bytes = await readUserFile(operand === "-" ? "/dev/stdin" : operand);
  if (!isImage(bytes)) return decodeUnicode(bytes) ?? "";
  const { readQrImage } = await import("../../registry/storage/qr-image.js");
  return readQrImage(bytes, operand);
}

async function keyToPin(flags: FolderFlags & VerifyFlags, pinned?: string): Promise<string> {
  if (flags.authority !== undefined) return flags.authority;
  if (existsSync(join(folderOf(flags), SETTINGS_FILE))) {
    return (await withRegistry(flags, (registry) => registry.status())).authority;
  }
  if (pinned !== undefined) return pinned;
  const fix = "Add --authority KEY once, with the key that the health authority publishes.";
  throw new InputError("No authority's key is pinned, so no snapshot can be trusted.", fix);
}

async function verifyOffline(
  flags: FolderFlags & VerifyFlags,
  snapshot: string,
  card: string,
  at?: Date,
): Promise<Verdict> {
  const memory = await readVenueMemory(folderOf(flags));
  const authority = await keyToPin(flags, memory.authority);
  const seen = Object.hasOwn(memory.newest_seen, authority) ? memory.newest_seen[authority] : "";
  const verifier = new Verifier({ authority, newestSeen: seen ? new Date(seen) : undefined });
  try {
    const issued = (await verifier.load(snapshot)).issued.toISOString();
    if (issued !== seen || authority !== memory.authority) {
      const newest_seen = { ...memory.newest_seen, [authority]: issued };
      await writeVenueMemory(folderOf(flags), { format: 1, authority, newest_seen });
    }
  } catch (error) {
    if (error instanceof SnapshotError) return notAuthentic(error.reason);
    throw error;
  }
  return verifier.verify(card, at);
}

export const verify: Action<VerifyFlags> = async (flags, operands) => {
  if (flags.authority !== undefined && flags.snapshot === undefined) {
    throw new InputError("--authority is for offline checks.", "Add --snapshot FILE.");
  }
  const at = flags.at === undefined ? undefined : parseTime(flags.at, END_OF_DAY, { file: "--at" });
  const parts = await Promise.all(operands.map(readCard));
  if (parts.length > 1 && !parts.every((part) => /^\s*shc:\/\d+\//i.test(part))) {
    const fix = "Give several only for the chunks of one card's QR code.";
    throw new InputError("One card is checked at a time.", fix);
  }
  const card = parts.join("\n");
  const verdict =
    flags.snapshot === undefined
      ? await withRegistry(flags, (registry) => registry.verify(card, at))
      : await verifyOffline(flags, await readText(flags.snapshot), card, at);
  const { valid, message, holder, issuer } = verdict;
  const lines = [valid ? "VALID. Compare with an identity document:" : `NOT VALID. ${message}`];
  if (holder) lines.push(`  Name:    ${holder.name}`, `  Born:    ${holder.birth_date}`);
  if (issuer) lines.push(`  Issuer:  ${issuer.name}, ${issuer.url}`);
  return { json: verdict, lines, failed: !valid };
};
