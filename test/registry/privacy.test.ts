import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { keccak256, toHex } from "viem";
import { expect, test } from "vitest";
import { Registry } from "../../src/registry/index.js";
import {
  bytesUnder,
  CLINIC,
  closing,
  daysAgo,
  dose,
  filesUnder,
  newClinic,
  withLevel,
} from "./support.js";

const PEOPLE = [
  ["PATIENT-73914", "Wilhelmina", "Featherstonehaugh", "1957-08-23", "LOT-QX9981"],
  ["PATIENT-20586", "美玲玲", "Сидорова", "1991-11-07", "LOT-ZK4410"],
  ["PATIENT-66102", "Bartholomew", "Okonkwo-Reyes", "2003-04-19", "LOT-MM7302"],
].map(([id, given_name, family_name, birth_date, lot], index) =>
  dose(id, { given_name, family_name, birth_date, lot, dose_date: daysAgo(40 + index) }),
);

/** A text and its plain hashes, in each way that they might be written down. */
function tracesOf(text: string) {
  const hashes = ["sha256", "sha1", "md5"].map((name) => createHash(name).update(text).digest());
  const keccak = Buffer.from(keccak256(toHex(text)).slice(2), "hex");
  return [Buffer.from(text), keccak, ...hashes].flatMap((bytes) => [
    bytes,
    ...(["hex", "base64url"] as const).map((encoding) => Buffer.from(bytes.toString(encoding))),
  ]);
}
const holds = (haystack: Buffer, text: string) =>
  tracesOf(text).some((trace) => haystack.includes(trace));

test("the ledger, a mirror and a snapshot hold no personal field, nor its plain hash", async () => {
  const { home, dir, registry, issue } = await newClinic();
  await issue(...PEOPLE);
  const receipts = await Promise.all(
    PEOPLE.map(({ person_id }) => registry.receipt(CLINIC, person_id)),
  );
  await registry.revoke(CLINIC, PEOPLE[0].person_id);
  await registry.hold(CLINIC, PEOPLE[1].person_id);
  await registry.erase(CLINIC, PEOPLE[2].person_id);
  const snapshot = Buffer.from((await registry.snapshot()).text.split(".")[1], "base64url");
  await registry.mirror(join(home, "mirror"));
  await registry.close();
  const entries = await withLevel(join(dir, "ledger"), (level) => level.iterator().all());
  const secrets = [
    // A vaccine's code is in the policy, and three digits turn up in any hash.
    ...PEOPLE.flatMap((row) => Object.values(row).filter((field) => field !== row.vaccine_cvx)),
    ...PEOPLE.flatMap((row) => [Object.values(row).join(), JSON.stringify(row)]),
    ...PEOPLE.map((row) => `${row.given_name} ${row.family_name}`),
    ...receipts.map(({ doses }) => doses[0].salt),
  ];
  for (const haystack of [
    Buffer.from(entries.join()),
    bytesUnder(join(home, "mirror")),
    snapshot,
  ]) {
    expect(holds(haystack, CLINIC), "the search finds what is there").toBe(true);
    expect(secrets.filter((secret) => holds(haystack, secret))).toEqual([]);
  }
  // The revoked, the isolating and the erased look alike.
  expect(JSON.parse(String(snapshot)).issuers[0].keys[0].revoked).toMatch(
    /^[\w-]{16}( [\w-]{16}){2}$/,
  );
});

test.each([false, true])(
  "erasing leaves nothing in the folder (reopened first: %s)",
  async (reopen) => {
    const { dir, registry: first, issue } = await newClinic();
    const [gone, kept] = PEOPLE;
    const cards = [await issue(gone, kept), await issue({ ...gone, dose_date: daysAgo(3) })];
    if (reopen) await first.close();
    const registry = reopen ? closing(await Registry.open(dir)) : first;
    const { doses } = await registry.receipt(CLINIC, gone.person_id);
    await registry.erase(CLINIC, gone.person_id);
    await registry.close();
    const everything = bytesUnder(dir);
    const { person_id, given_name, family_name, birth_date, lot } = gone;
    const secrets = [
      person_id,
      given_name,
      family_name,
      birth_date,
      lot,
      ...doses.map(({ salt }) => salt),
    ];
    expect(
      [...secrets, cards[0][0], cards[1][0]].filter((secret) => holds(everything, secret)),
    ).toEqual([]);
    expect(holds(everything, kept.family_name)).toBe(true);
  },
);

test("keys are their owner's alone, and a passphrase locks all that needs them", async () => {
  const { dir, registry, issue } = await newClinic({ passphrase: "correct horse" });
  const [card] = await issue(dose("1"));
  await registry.close();
  const keys = filesUnder(join(dir, "keys"));
  expect(keys.map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o600, 0o600, 0o600]);
  for (const path of keys) {
    expect(Object.keys(JSON.parse(readFileSync(path, "utf8")))).toEqual(["format", "encrypted"]);
  }
  for (const [passphrase, refusal] of [
    [undefined, "is encrypted"],
    ["wrong", "does not open"],
  ]) {
    const locked = closing(await Registry.open(dir, { passphrase }));
    await expect(locked.revoke(CLINIC, "1")).rejects.toThrow(refusal);
    await expect(locked.makeKeys()).rejects.toThrow(refusal);
    expect((await locked.verify(card)).reason).toBe("valid");
    await locked.close();
  }
  const opened = closing(await Registry.open(dir, { passphrase: "correct horse" }));
  expect((await opened.issue(CLINIC, [dose("2")])).recorded).toBe(1);
});
