import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ClassicLevel } from "classic-level";
import { randomLcg } from "d3-random";
import { expect, test } from "vitest";
import { blockKey } from "../../src/registry/chain/stored-blocks.js";
import { auditMirror, Registry } from "../../src/registry/index.js";
import { scratchFolder } from "../support/cli.js";
import {
  CLINIC,
  closing,
  daysAgo,
  dose,
  filesUnder,
  newClinic,
  withLevel,
  withSession,
} from "./support.js";

/** A closed registry of four writes, and a way to audit a copy that has been tampered with. */
async function sample() {
  const { home, dir, registry, issue } = await newClinic();
  await issue(dose("1"), dose("2"));
  await registry.revoke(CLINIC, "2");
  const mirror = join(home, "mirror");
  const { head } = await registry.mirror(mirror);
  await registry.close();
  async function problemsAfter(tamper: (copy: string) => Promise<unknown> | unknown) {
    const copy = scratchFolder();
    cpSync(dir, copy, { recursive: true });
    await tamper(copy);
    const opened = await Registry.open(copy);
    return (await opened.audit().finally(() => opened.close())).problems.join("\n");
  }
  const edit = (part: string, change: (level: ClassicLevel) => Promise<unknown>) =>
    problemsAfter((copy) => withLevel(join(copy, part), change));
  return { dir, mirror, head, problemsAfter, edit };
}

const flipped = (text: string, share: number) => {
  const at = Math.floor(share * text.length);
  return text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ 1) + text.slice(at + 1);
};

const flipIn = (prefix: string, share: number) => async (level: ClassicLevel) => {
  const [[key, value]] = await level.iterator({ gte: prefix, limit: 1 }).all();
  await level.put(key, flipped(value, share));
};

test("one changed byte of a block, a record or anything they rest on fails the audit", async () => {
  const { edit } = await sample();
  const random = randomLcg(0.3);
  expect(await edit("ledger", async () => undefined)).toBe("");
  for (const number of [1, 2, 3, 4, 1, 2, 3, 4]) {
    expect(await edit("ledger", flipIn(blockKey(number), random()))).toMatch(
      `Block ${number} has been`,
    );
  }
  for (let trial = 0; trial < 4; trial++) {
    expect(await edit("records", flipIn("person/", random()))).toMatch(/^The record of .* altered/);
  }
  expect(await edit("ledger", flipIn("trie/", 0.5))).toMatch("stored state has been altered");
  expect(await edit("records", flipIn("leaves/", 0.5))).toMatch(/^The batch .* has been altered/);
});

test("a byte changed in the database's own files fails the audit", async () => {
  const { problemsAfter } = await sample();
  for (const [part, text] of [
    ["ledger", '"transaction":"0x'],
    ["records", '"family":"Up 1'],
  ]) {
    const problems = await problemsAfter((copy) => {
      const path = filesUnder(join(copy, part)).find((name) => readFileSync(name).includes(text))!;
      const bytes = readFileSync(path);
      bytes[bytes.lastIndexOf(text) + text.length - 1] ^= 1;
      writeFileSync(path, bytes);
    });
    expect(problems, part).toMatch(/altered|dropped|missing/);
  }
});

test("a dropped or reordered block, a rewritten or lost record and a struck revocation are named", async () => {
  const { edit, problemsAfter } = await sample();
  expect(await edit("ledger", (level) => level.del(blockKey(2)))).toBe("Block 2 has been dropped.");
  expect(await edit("ledger", (level) => level.del(blockKey(4)))).toBe("Block 4 has been dropped.");
  const cutOff = (level: ClassicLevel) => level.batch().del(blockKey(4)).put("tip", "3").write();
  expect(await edit("ledger", cutOff)).toMatch("Write 4 has been dropped");
  const swap = async (level: ClassicLevel) => {
    const [third, fourth] = await level.getMany([blockKey(3), blockKey(4)]);
    await level.batch().put(blockKey(3), fourth!).put(blockKey(4), third!).write();
  };
  expect(await edit("ledger", swap)).toMatch("Block 3 has been moved");
  const clear = (prefix: string) => (level: ClassicLevel) => level.clear({ gte: prefix, limit: 1 });
  expect(await edit("records", clear("person/"))).toMatch(/^Record \d of the batch .* is missing/);
  expect(await edit("records", clear("index/revoked/"))).toMatch("revocations is not the ledger's");
  const backdate = (copy: string) =>
    withSession(copy, ({ people, folder }) => {
      const person = people.require(CLINIC, "1");
      person.doses[0].date = daysAgo(31);
      return folder.records.write([people.entryFor(person)]);
    });
  expect(await problemsAfter(backdate)).toBe(
    `The record of "1" for ${daysAgo(31)} has been altered: it is not what the ledger holds.`,
  );
});

test("an operator who rewinds the whole folder is caught by a saved head, and only by one", async () => {
  const { home, dir, registry, issue } = await newClinic();
  await issue(dose("1"));
  await registry.close();
  cpSync(dir, join(home, "backup"), { recursive: true });
  const honest = closing(await Registry.open(dir));
  await honest.revoke(CLINIC, "1");
  const mirror = join(home, "mirror");
  const { head } = await honest.mirror(mirror);

  const rewound = closing(await Registry.open(join(home, "backup")));
  expect((await rewound.audit({ head })).problems[0]).toMatch("Write 4 has been dropped");
  await rewound.issue(CLINIC, [dose("2")]);
  expect((await rewound.audit()).passed).toBe(true);
  expect((await rewound.audit({ head })).problems[0]).toMatch(
    "Write 4 (block 4) is not the saved head",
  );
  expect((await rewound.mirror(mirror)).passed).toBe(false);
  expect(await auditMirror(mirror)).toMatchObject({ passed: true, head });
  expect(filesUnder(mirror)).toHaveLength(2);
});

test("an altered, dropped or reordered write of a mirror is named", async () => {
  const { mirror } = await sample();
  const file = join(mirror, "writes.jsonl");
  const lines = readFileSync(file, "utf8").trim().split("\n");
  const problemWith = async (changed: string[]) => {
    writeFileSync(file, changed.join("\r\n"));
    return (await auditMirror(mirror)).problems.join();
  };
  expect(await problemWith(lines)).toBe("");
  expect(await problemWith(lines.toSpliced(1, 1))).toMatch("Write 2 has been dropped or moved");
  expect(await problemWith([lines[0], lines[1], lines[3], lines[2]])).toMatch(
    "Write 3 has been dropped or moved",
  );
  expect(await problemWith(lines.slice(0, 2))).toMatch("Writes 3 to 4 have been dropped");
  const random = randomLcg(0.7);
  for (let trial = 0; trial < 16; trial++) {
    const index = trial % 4;
    const changed = lines.with(index, flipped(lines[index], random() ** 2));
    expect(await problemWith(changed)).toMatch(`Write ${index + 1} `);
  }
  rmSync(file);
  expect((await auditMirror(mirror)).passed).toBe(false);
});
