// The registry against bare ES256 with jose, in the same run.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { base64url, CompactSign, compactVerify, generateKeyPair } from "jose";
import { generateKey, toSigner } from "../src/registry/cards/keys.js";
import { readSnapshot, signSnapshot } from "../src/registry/check/snapshot.js";
import { MADE_UP_CLINIC, madeUpDose } from "../src/registry/drill/made-up.js";
import { Registry, Verifier } from "../src/registry/index.js";
import { newRid } from "../src/registry/records/merge-doses.js";
import { COLUMNS } from "../src/registry/records/people.js";
import { DAY } from "../src/registry/time.js";
import { bestSeconds, type Figure } from "./measure.js";

const RECORDS = 100_000;
const IN_FLIGHT = 128;
const CARDS_VERIFIED = 5000;
const ROUNDS = 9;
const REVOCATIONS = 1_000_000;
const HISTORY = 200;
const { url } = MADE_UP_CLINIC;

const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString("en")} a second`;

function ratio(what: string, ours: number, peer: number, least: number, text: string): Figure {
  const value = `${perSecond(ours)}, ${(ours / peer).toFixed(2)} of ${perSecond(peer)}`;
  return { what, value, target: { text, met: ours / peer >= least } };
}

/** One dose a person, so that every record takes a signature and a file. */
function doseTable(): { name: string; bytes: Uint8Array } {
  const given = Date.now() / 1000 - 30 * DAY;
  const rows = Array.from({ length: RECORDS }, (_, n) => Object.values(madeUpDose(n, given)));
  return { name: "doses.csv", bytes: Buffer.from([COLUMNS, ...rows].join("\n")) };
}

/** Signs the payloads of cards, which are compressed already, with a key of its own. */
async function signBare(
  cards: string[],
  inFlight: number,
): Promise<{ seconds: number; verify(card: number): Promise<unknown> }> {
  const { privateKey, publicKey } = await generateKeyPair("ES256");
  const header = { zip: "DEF", alg: "ES256", kid: "k".repeat(43) };
  const payloads = cards.map((jws) => base64url.decode(jws.split(".")[1])).values();
  const signed: string[] = [];
  async function signInTurn(): Promise<void> {
    for (const payload of payloads) {
      signed.push(await new CompactSign(payload).setProtectedHeader(header).sign(privateKey));
    }
  }
  const seconds = await bestSeconds(1, () =>
    Promise.all(Array.from({ length: inFlight }, signInTurn)),
  );
  signed.length = CARDS_VERIFIED;
  return { seconds, verify: (card) => compactVerify(signed[card], publicKey) };
}

/** A verifier with the registry's snapshot, to which that many revocations have been added. */
async function verifierWith(registry: Registry, revocations: number): Promise<Verifier> {
  const { text, authority } = await registry.snapshot();
  const snapshot = await readSnapshot(text, authority);
  snapshot.issuers[0].keys[0].revoked = Array.from({ length: revocations }, newRid).join(" ");
  const signer = await toSigner(await generateKey());
  const verifier = new Verifier({ authority: signer.kid });
  await verifier.load(await signSnapshot(snapshot, signer));
  return verifier;
}

async function measureVerifying(
  registry: Registry,
  cards: string[],
  bare: (card: number) => Promise<unknown>,
): Promise<Figure[]> {
  const verifiers = [
    await verifierWith(registry, 0),
    await verifierWith(registry, REVOCATIONS),
    registry,
  ];
  const ours = verifiers.map((verifier) => async (card: number) => {
    if (!(await verifier.verify(cards[card])).valid) throw new Error("A card is not valid.");
  });
  const jobs = [...ours, bare];
  // Card by card, in rotating order, and by the median: a busy moment then costs none of them.
  const times = jobs.map(() => new Float64Array(cards.length));
  for (const card of cards.keys()) {
    for (const turn of jobs.keys()) {
      const job = (card + turn) % jobs.length;
      times[job][card] = await bestSeconds(1, () => jobs[job](card));
    }
  }
  const [offline, loaded, online, peer] = times.map((all) => 1 / all.sort()[all.length / 2]);
  return [
    ratio("verifying offline, against bare jose", offline, peer, 1 / 3, "at least a third"),
    ratio("verifying on the ledger, against bare jose", online, peer, 1 / 3, "at least a third"),
    ratio("with a million revocations, against none", loaded, offline, 0.9, "level, within 10%"),
  ];
}

async function measureOpening(folder: string): Promise<Figure> {
  const open = (): Promise<number> =>
    bestSeconds(ROUNDS, async () => {
      const registry = await Registry.open(folder);
      await registry.status();
      await registry.close();
    });
  await (await Registry.create(folder)).close();
  const fresh = await open();
  const registry = await Registry.open(folder);
  await registry.addIssuer(MADE_UP_CLINIC);
  for (let person = 0; person < HISTORY; person++) {
    await registry.issue(url, [madeUpDose(person, Date.now() / 1000 - DAY)]);
  }
  const replay = await bestSeconds(1, () => registry.audit());
  await registry.close();
  const used = await open();
  const [a, b, c] = [fresh, used, replay].map((seconds) => `${(1000 * seconds).toFixed(1)} ms`);
  return {
    what: `opening after ${HISTORY} batches`,
    value: `${b} (${a} when new; an audit replays them in ${c})`,
    target: { text: "within twice a new one's time", met: used < 2 * fresh },
  };
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "vaxsim-bench-"));
  const registry = await Registry.create(join(folder, "large"));
  try {
    await registry.addIssuer(MADE_UP_CLINIC);
    const table = doseTable();
    let cards: string[] = [];
    const issuing = await bestSeconds(1, async () => {
      const issued = await registry.issue(url, table, {
        out: join(folder, "cards"),
        images: false,
      });
      cards = issued.cards.map(({ jws }) => jws);
    });
    const bare = await signBare(cards, 1);
    const { seconds: onAllCores } = await signBare(cards, IN_FLIGHT);
    const what = "issuing 100,000 records, table to card files, against bare jose";
    return [
      ratio(what, RECORDS / issuing, RECORDS / bare.seconds, 1 / 3, "at least a third"),
      {
        what: `the same, against bare jose with ${IN_FLIGHT} signatures in flight`,
        value: `${(onAllCores / issuing).toFixed(2)} of ${perSecond(RECORDS / onAllCores)}`,
      },
      ...(await measureVerifying(registry, cards.slice(0, CARDS_VERIFIED), bare.verify)),
      await measureOpening(join(folder, "long")),
    ];
  } finally {
    await registry.close();
    rmSync(folder, { recursive: true });
  }
}
