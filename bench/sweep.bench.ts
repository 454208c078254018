import { execFileSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import {
  bestSeconds,
  CLI,
  compilePeer,
  type Figure,
  pathInProject,
  peakMegabytes,
} from "./measure.js";
import { solveWithDopri } from "./peers/dopri-sweep.js";

const POINTS = 201;
const REPEATS = 10;

const sweepArguments = (points: number): string[] => [
  ...[CLI, "sweep", "seird-v", "--scenario", "distancing", "--format", "csv"],
  ...["--vary", `coverage=0:1:${points}`, "--vary", `efficacy=0:1:${points}`],
];

const OUTPUT = pathInProject("bench/build/sweep.csv");

function sweep(points: number): void {
  const file = openSync(OUTPUT, "w");
  execFileSync(process.execPath, [...sweepArguments(points), "--workers", "1"], {
    stdio: ["ignore", file, "ignore"],
  });
  closeSync(file);
}

function sumColumns(rows: number[][]): number[] {
  return rows.reduce((sums, row) => sums.map((sum, column) => sum + row[column]));
}

function requireSame(peer: string, theirs: number[], ours: number[]): void {
  if (theirs.every((sum, column) => Math.abs(sum / ours[column] - 1) < 1e-5)) return;
  throw new Error(`${peer} gives ${theirs.join(", ")}, and vaxsim ${ours.join(", ")}.`);
}

export async function measure(): Promise<Figure[]> {
  const program = compilePeer("boost-sweep.cpp", "libboost-dev");
  sweep(POINTS);
  const lines = readFileSync(OUTPUT, "utf8").trim().split("\n").slice(1);
  const sums = sumColumns(lines.map((line) => line.split(",").slice(3).map(Number)));

  let [whole, startUp, boost] = [Infinity, Infinity, Infinity];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    whole = Math.min(whole, await bestSeconds(1, () => sweep(POINTS)));
    startUp = Math.min(startUp, await bestSeconds(1, () => sweep(2)));
    const [seconds, ...theirs] = execFileSync(program, { encoding: "utf8" }).split(" ").map(Number);
    requireSame("Boost", theirs, sums);
    boost = Math.min(boost, seconds);
  }
  const shares = Array.from({ length: POINTS }, (_, index) => index / (POINTS - 1));
  const dopri = await bestSeconds(1, () => {
    const rows = shares.flatMap((a) => shares.map((b) => solveWithDopri(a, b)));
    requireSame("dopri", sumColumns(rows), sums);
  });
  const ours = whole - startUp;
  const megabytes = peakMegabytes(sweepArguments(1000));
  return [
    { what: "201 × 201 sweep, start-up aside", value: `${ours.toFixed(3)} s` },
    { what: "The whole command", value: `${whole.toFixed(3)} s` },
    {
      what: "Speed against Boost.odeint",
      value: `${(boost / ours).toFixed(2)}× (${boost.toFixed(3)} s)`,
      target: { text: "at least 2×", met: boost / ours >= 2 },
    },
    { what: "Speed against dopri", value: `${(dopri / ours).toFixed(0)}× (${dopri.toFixed(1)} s)` },
    {
      what: "Peak memory, a million points",
      value: `${megabytes.toFixed(0)} MB`,
      target: { text: "under 300 MB", met: megabytes < 300 },
    },
  ];
}
