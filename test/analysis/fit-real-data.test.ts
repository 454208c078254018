import { expect } from "vitest";
import { fit } from "../../src/analysis/fit/fit.js";
import { loadStudy } from "../../src/data/load-study.js";
import type { StudyFile } from "../../src/model/schema/study-file.js";
import { diskFiles } from "../../src/node/files.js";
import { sharedData, testWithData } from "../support/shared-data.js";

const fitFile = async (file: StudyFile, starts?: number) =>
  fit(await loadStudy(file, {}, diskFiles()), { starts, draws: 40 });

testWithData.each([
  [0.5, 0.2],
  [0, 0],
  [0.001, 20],
  [20, 0.001],
  [20, 20],
])("SIR fits the school outbreak of 1978 from beta = %f, gamma = %f", async (beta, gamma) => {
  const file = sharedData("flu1978/influenza_england_1978_school.csv");
  const { parameters } = await fitFile({
    model: "sir",
    start: "1978-01-21",
    set: { population: 763, initial_infectious: 1, beta, gamma },
    observed: [{ series: "I", file, column: "in_bed" }],
    fit: { free: { beta: [0, 20], gamma: [0, 20] } },
  });
  expect(parameters.beta.value).toBeCloseTo(1.6692, 4);
  expect(parameters.gamma.value).toBeCloseTo(0.44345, 5);
});

testWithData("seird-v reaches SciPy's sum of squares for Lombardy's deaths", async () => {
  const file = sharedData("italy/dpc-regioni-all-20200224-20200505.csv");
  const { loss, warnings } = await fitFile({
    model: "seird-v",
    start: "2020-02-24",
    parameters: { first: 0.75, second: 0.57, third: 0.395 },
    set: { coverage: 0, beta: { steps: { 0: "first", 22: "second", 35: "third" } } },
    observed: [
      { series: "D", file, column: "deceduti", where: { denominazione_regione: "Lombardia" } },
    ],
    fit: { free: { first: [0, 5], second: [0, 5], third: [0, 5], initial_exposed: [0, 1e6] } },
  });
  expect(loss).toBeCloseTo(614_136, 0);
  expect(warnings).toEqual([]);
});
