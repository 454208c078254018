import { ParameterReader } from "../../engines/network/parameter-values.js";
import { type OutbreakTrace, traceRun } from "../../engines/network/trace.js";
import { runStart } from "../../engines/system/run-start.js";
import type { Study } from "../../model/study.js";
import { lowerScenario } from "../../model/system/lower.js";
import { createValues } from "../../model/system/program.js";
import { inputsOf } from "../draws.js";

export type { OutbreakTrace, TracedPerson } from "../../engines/network/trace.js";

/** One replicate of a scenario among a few hundred people. A long edge list gives nothing. */
export function traceOutbreak(
  study: Study,
  scenario: number,
  replicate = 0,
): OutbreakTrace | undefined {
  const system = lowerScenario(study, study.scenarios[scenario]);
  const replicates = Uint32Array.of(replicate);
  const inputs = inputsOf(system, { values: new Float64Array(), replicates });
  runStart(system)(createValues(system.graph), inputs, 0);
  return traceRun(study, new ParameterReader(system).read(inputs), replicate);
}
