import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { CHANCE_ENGINES, mean, replicatesOf, variance } from "./support.js";

const model = (start: number, births: string, deaths: number) => `
compartments: { X: ${start}, Sink: 0 }
flows:
  birth: { to: X, rate: ${births} }
  death: { from: X, to: Sink, rate: ${deaths} * X }
days: 50`;

/** The two cases of 90,000 events a run get few runs; DSMTS_RUNS sets them for every case. */
const CASES = [
  ["00001", model(100, "0.1 * X", 0.11), 2000],
  ["00002", model(100, "0.1 * X", 0.11), 2000],
  ["00003", model(100, "X", 1.1), 2000],
  ["00004", model(10, "0.1 * X", 0.11), 2000],
  ["00005", model(10000, "0.1 * X", 0.11), 100],
  ["00007", model(100, "0.1 * X", 0.11), 2000],
  ["00020", model(0, "1", 0.1), 2000],
  ["00021", model(0, "10", 0.1), 2000],
  ["00023", model(0, "1000", 0.1), 100],
] as const;

/**
 * The suite's range for the variance assumes a normal count. Case 3 mostly dies out and now and
 * then grows large, which widens that statistic by this factor, up to 7, in any right simulator.
 * Each founder's line is Kendall's (1948): extinct, or else geometric.
 */
function wideningOfCase3(day: number) {
  const growth = Math.exp(-0.1 * day);
  const ratio = (1 - growth) / (1.1 - growth);
  const moment = (power: number) => {
    let sum = 1.1 * ratio * (-growth) ** power;
    for (let size = 1; size < 1000; size++)
      sum += (1 - 1.1 * ratio) * (1 - ratio) * ratio ** (size - 1) * (size - growth) ** power;
    return sum;
  };
  const excessKurtosis = (moment(4) / moment(2) ** 2 - 3) / 100;
  return Math.sqrt(1 + excessKurtosis / 2);
}

for (const engine of CHANCE_ENGINES) {
  testWithData.each(CASES)(
    `${engine} meets DSMTS case %s`,
    async (name, text, runs) => {
      const replicates = Number(process.env.DSMTS_RUNS ?? runs);
      const [header, , ...rows] = readFileSync(
        sharedData(`dsmts/${name}/${name}-results.csv`),
        "utf8",
      )
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      const result = await replicatesOf(text, { engine, replicates, seed: Number(name) });
      const misses = [];
      for (const species of ["X", "Sink"].filter((one) => header.includes(`${one}-mean`))) {
        for (const row of rows) {
          const [mu, sigma] = ["mean", "sd"].map((of) =>
            Number(row[header.indexOf(`${species}-${of}`)]),
          );
          const values = result.on(species, Number(row[0]));
          const z = (Math.sqrt(replicates) * (mean(values) - mu)) / sigma;
          const y = Math.sqrt(replicates / 2) * (variance(values) / sigma ** 2 - 1);
          const widening = name === "00003" ? wideningOfCase3(Number(row[0])) : 1;
          if (!(Math.abs(z) < 3 && Math.abs(y) < 5 * widening))
            misses.push({ species, day: row[0], z, y });
        }
      }
      expect(rows).toHaveLength(50);
      expect(misses).toEqual([]);
    },
    600_000,
  );
}
