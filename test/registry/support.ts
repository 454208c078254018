import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ClassicLevel } from "classic-level";
import { onTestFinished } from "vitest";
import { type CreateOptions, type DoseRecord, Registry } from "../../src/registry/index.js";
import type { Session } from "../../src/registry/session.js";
import { openSession } from "../../src/registry/admin/set-up.js";
import { scratchFolder } from "../support/cli.js";

export const CLINIC = "https://clinic.example";
export const HEADER = "person_id,given_name,family_name,birth_date,vaccine_cvx,dose_date,lot";

export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000);
export const daysAgo = (days: number) => inDays(-days).toISOString().slice(0, 10);

/** A made-up dose. By default it finishes a course, and counts today. */
export const dose = (person_id: string, changes: Partial<DoseRecord> = {}): DoseRecord => ({
  person_id,
  given_name: "Made",
  family_name: `Up ${person_id}`,
  birth_date: "1980-02-29",
  vaccine_cvx: "212",
  dose_date: daysAgo(30),
  lot: "LOT-1",
  ...changes,
});

export const csvOf = (doses: DoseRecord[]) =>
  [
    HEADER,
    ...doses.map((row) => Object.values(row).map((cell) => `"${cell.replaceAll('"', '""')}"`)),
  ]
    .map((line) => `${line}\n`)
    .join("");

export function closing<T extends { close(): Promise<void> }>(opened: T) {
  onTestFinished(() => opened.close());
  return opened;
}

export async function newRegistry(options: CreateOptions = {}) {
  const home = scratchFolder();
  const dir = join(home, "registry");
  return { home, dir, registry: closing(await Registry.create(dir, options)) };
}

/** A registry with one clinic. `issue` gives the cards. */
export async function newClinic(options: CreateOptions = {}) {
  const made = await newRegistry(options);
  await made.registry.addIssuer({ name: "Made-up Clinic", url: CLINIC });
  const issue = async (...doses: DoseRecord[]) =>
    (await made.registry.issue(CLINIC, doses)).cards.map(({ jws }) => jws);
  const reason = async (card: string, at?: Date) => (await made.registry.verify(card, at)).reason;
  return { ...made, issue, reason };
}

/** A closed registry's parts, for tests that go round its own checks. */
export async function withSession<T>(dir: string, work: (session: Session) => Promise<T>) {
  const session = await openSession(dir, {});
  return work(session).finally(session.folder.close);
}

/** Opens one of a closed registry's databases as any other program could. */
export async function withLevel<T>(folder: string, work: (level: ClassicLevel) => Promise<T>) {
  const level = new ClassicLevel(folder, { compression: false });
  await level.open();
  return work(level).finally(() => level.close());
}

export const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

export const bytesUnder = (folder: string) =>
  Buffer.concat(filesUnder(folder).map((path) => readFileSync(path)));
