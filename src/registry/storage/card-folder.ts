import { lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { sep } from "node:path";
import { base64url } from "jose";
import { InputError, quote } from "../../data/errors.js";
import { holderOf, readPayload } from "../cards/payload.js";
import { cardFileText, LONGEST_CARD_TEXT, readCardText } from "../cards/text.js";
import type { CardMaker } from "../records/card-maker.js";
import type { Person } from "../records/people.js";
import { makeFolder, OWNER_ONLY, OWNER_ONLY_FOLDER } from "./files.js";

const CARD = ".smart-health-card";
const IMAGES = [".png", ".html"];
const UNSAFE = /[^\p{L}\p{N}\p{M}_.-]|^[.-]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

export interface CardOutput {
  /** A folder for the cards. Without it, none is written. */
  out?: string;
  /** With `false`, leaves out each card's QR image and printable page, which take far longer. */
  images?: boolean;
  onProgress?: (done: number, total: number) => void;
}

const percentEncode = (text: string): string =>
  [...new TextEncoder().encode(text)]
    .map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`)
    .join("");

/** An id as a file's name: no two ids share one, and none names another folder. */
export function fileStem(id: string): string {
  const stem = id.replace(UNSAFE, percentEncode);
  return WINDOWS_DEVICE.test(stem) ? percentEncode(stem[0]) + stem.slice(1) : stem;
}

/** Whether a file holds this person's card and no other, or was cut off while being written. */
function isCardOf(path: string, person: Person): boolean {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (!entry?.isFile() || entry.size > LONGEST_CARD_TEXT) return false;
  if (entry.size === 0) return true;
  const cards = readCardText(readFileSync(path, "utf8"));
  const payload = Array.isArray(cards) && cards.length === 1 && cards[0].split(".")[1];
  if (!payload || !/^[\w-]+$/.test(payload) || payload.length % 4 === 1) return false;
  const claims = readPayload(base64url.decode(payload));
  if (typeof claims === "string" || claims.iss !== person.issuer) return false;
  return JSON.stringify(claims.holder) === JSON.stringify(holderOf(person));
}

/** Writes cards as files. It replaces a person's earlier card, and nothing else. */
export class CardFolder {
  private constructor(
    private readonly path: string,
    private readonly output: CardOutput,
    private readonly replaced: Set<Person>,
  ) {}

  /** Refuses a folder in which something is in the way, before anything has been recorded. */
  static async prepare(output: CardOutput, people: Person[]): Promise<CardFolder | undefined> {
    const { out } = output;
    if (out === undefined) return undefined;
    await makeFolder(out, "--out", OWNER_ONLY_FOLDER);
    const present = new Set(readdirSync(out).map((name) => name.normalize().toLowerCase()));
    const replaced = new Set<Person>();
    for (const person of present.size > 0 ? people : []) {
      const stem = fileStem(person.id);
      const folded = stem.normalize().toLowerCase();
      const taken = [CARD, ...IMAGES].find((ending) => present.has(folded + ending));
      if (!taken) continue;
      if (!isCardOf(out + sep + stem + CARD, person)) {
        throw new InputError(
          `${quote(stem + taken)} is in the way, and is not this person's card.`,
          "Move it, or name another folder. Nothing was recorded.",
          { file: out },
        );
      }
      replaced.add(person);
    }
    return new CardFolder(out, output, replaced);
  }

  async write(people: Person[], maker: CardMaker): Promise<void> {
    const { images = true, onProgress } = this.output;
    const draw = images ? (await import("./card-images.js")).cardImages : undefined;
    for (const [index, person] of people.entries()) {
      if (!person.card) continue;
      const stem = this.path + sep + fileStem(person.id);
      // The card goes last and comes first, since it is what marks the images as ours.
      if (this.replaced.has(person)) {
        for (const ending of [...IMAGES, CARD]) rmSync(stem + ending, { force: true });
      }
      // Creating afresh never follows a link out of the folder.
      const create = (ending: string, content: string | Uint8Array): void =>
        writeFileSync(stem + ending, content, { flag: "wx", mode: OWNER_ONLY, encoding: "utf8" });
      create(CARD, cardFileText(person.card.jws));
      for (const [ending, content] of draw?.(maker.printed(person)[0]) ?? [])
        create(ending, content);
      onProgress?.(index + 1, people.length);
    }
  }
}
