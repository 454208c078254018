import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { builtinNames, builtinText } from "../../src/model/builtin.js";
import { PROJECT } from "../support/cli.js";
import { expectRelative } from "../support/reference.js";
import { run } from "../support/run-model.js";

const SAVED = join(PROJECT, "test/saved/study-1.yaml");

test("a study saved in format 1 opens, and gives what it gave", async () => {
  const { scenarios } = await run(SAVED);
  const saved = { none: [210.352, 0], planned: [63.87658, 600_000], recorded: [207.0557, 4200] };
  expect(scenarios.map(({ name }) => name)).toEqual(Object.keys(saved));
  for (const [index, [deaths, cost]] of Object.values(saved).entries()) {
    expectRelative(scenarios[index].outcomes.deaths.value, deaths);
    expectRelative(scenarios[index].outcomes.cost.value, cost);
  }
});

test("an editor's validator accepts real files with the JSON Schema, and refuses slips", () => {
  const schema = JSON.parse(readFileSync(join(PROJECT, "dist/schema.json"), "utf8"));
  const accepts = new Ajv().compile(schema);
  for (const text of [readFileSync(SAVED, "utf8"), ...builtinNames().map(builtinText)])
    expect(accepts(parse(text)), JSON.stringify(accepts.errors)).toBe(true);
  expect(accepts({ model: "sir", senarios: {} })).toBe(false);
  expect(accepts({ flows: { infection: { from: "S" } } })).toBe(false);
});
