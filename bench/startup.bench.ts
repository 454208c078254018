// The time of a whole small run, beside that of Node doing nothing.
import { execFileSync } from "node:child_process";
import { bestSeconds, CLI, type Figure } from "./measure.js";

const ROUNDS = 20;
const MOST_TIMES_BARE = 8;

export async function measure(): Promise<Figure[]> {
  // Node reads these certificates as it starts, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const time = (...args: string[]): Promise<number> =>
    bestSeconds(1, () => execFileSync(process.execPath, args, { env }));
  let [bare, run] = [Infinity, Infinity];
  // Taking turns spreads any other load over both.
  for (let round = 0; round < ROUNDS; round++) {
    bare = Math.min(bare, await time("-e", "0"));
    run = Math.min(run, await time(CLI, "run", "certificates"));
  }
  const milliseconds = (seconds: number): string => `${Math.round(seconds * 1000)} ms`;
  return [
    { what: "node -e 0", value: milliseconds(bare) },
    {
      what: "vaxsim run certificates",
      value: `${milliseconds(run)}, ${(run / bare).toFixed(1)}× that`,
      target: { text: `at most ${MOST_TIMES_BARE}×`, met: run <= MOST_TIMES_BARE * bare },
    },
  ];
}
