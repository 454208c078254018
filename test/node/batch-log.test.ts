import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LogWriter, readBatch, scanLog } from "../../src/node/results/batch-log.js";
import { scratchFolder } from "../support/cli.js";
import { sizeOf } from "../support/running.js";

const BATCHES = [
  { outcomes: Float64Array.of(1.5, NaN, -0), series: new Float64Array() },
  { outcomes: Float64Array.of(Infinity), series: Float64Array.of(5e-324, 2, 3) },
  { outcomes: Float64Array.of(7, 8), series: Float64Array.of(9) },
];
const keyOf = (index: number) => `0${index}`.repeat(16);

function writtenLog() {
  const path = join(scratchFolder(), "log");
  const writer = new LogWriter(path, 0);
  const ends = BATCHES.map((batch, index) => {
    writer.append(keyOf(index), batch);
    return sizeOf(path);
  });
  writer.close();
  return { path, ends, bytes: readFileSync(path) };
}

const contentsOf = (path: string) =>
  [...scanLog(path).positions].map(([key, position]) => readBatch(path, position, key));

test("a log cut at any byte keeps its whole batches, and can be added to", () => {
  const { path, ends, bytes } = writtenLog();
  for (let length = 0; length <= bytes.length; length++) {
    writeFileSync(path, bytes.subarray(0, length));
    const whole = ends.filter((end) => end <= length).length;
    expect(contentsOf(path)).toEqual(BATCHES.slice(0, whole));
    const writer = new LogWriter(path, scanLog(path).end);
    for (let index = whole; index < BATCHES.length; index++)
      writer.append(keyOf(index), BATCHES[index]);
    writer.close();
    expect(readFileSync(path).equals(bytes)).toBe(true);
  }
});

test("any changed byte loses its own batch and no other", () => {
  const { path, ends, bytes } = writtenLog();
  for (let at = 0; at < bytes.length; at++) {
    const damaged = Buffer.from(bytes);
    damaged[at] ^= 1 << (at % 8);
    writeFileSync(path, damaged);
    const lost = ends.findIndex((end) => at < end);
    expect(contentsOf(path)).toEqual(BATCHES.filter((_, index) => index !== lost));
  }
});

test("a batch is not given for another key", () => {
  expect(readBatch(writtenLog().path, 0, keyOf(1))).toBeUndefined();
});
