import { expect, it } from "vitest";
import { InputError, loadStudy, runStudy, sweep, threshold } from "../src/index.js";
import { vaxsim } from "./support/cli.js";

it("sweep gives what its command prints", async () => {
  const set = { gamma: { uniform: { low: 0.1, high: 0.3 } } };
  const study = await loadStudy("sir", { set, replicates: 5, seed: 1 });
  const vary = [
    { name: "beta", values: [0.4, 0.6] },
    { name: "population", values: [1000, 2000, 3000] },
  ];
  const flags = "--vary beta=0.4,0.6 --vary population=1000:3000:3 --replicates 5 --seed 1";
  const gamma = `gamma=${JSON.stringify(set.gamma)}`;
  const { stdout } = vaxsim(`sweep sir ${flags} --set ${gamma} --format json`.split(" "));
  const toNineDigits = (_: string, value: unknown) =>
    typeof value === "number" ? Number(value.toPrecision(9)) : value;
  const result = JSON.stringify(await sweep(study, { vary }), toNineDigits);
  expect(JSON.parse(result)).toEqual(JSON.parse(stdout));
});

it("refuses from JavaScript what types refuse in TypeScript", async () => {
  const loading = loadStudy("sir");
  const study = await loading;
  const calls: [() => Promise<unknown>, RegExp][] = [
    [() => runStudy("sir" as never), /not a loaded study/],
    [() => runStudy(loading as never), /await loadStudy/],
    [() => runStudy(study, { replicates: 9 } as never), /"replicates". Give it to loadStudy/],
    [() => runStudy(study, { serie: [] } as never), /Did you mean "series"/],
    [() => threshold(study, { goal: "cases < 1" } as never), /"find" is missing/],
  ];
  for (const [call, message] of calls) {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(InputError);
  }
});
