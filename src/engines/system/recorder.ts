import { DURING_RUN, Varies } from "../../model/system/graph.js";
import { createValues, Program, setTime } from "../../model/system/program.js";
import type { System } from "../../model/system/system.js";
import type { RunResults } from "./engine.js";
import { type RunStart, runStart } from "./run-start.js";

/**
 * Turns an engine's daily states into series and outcomes: `begin`, then `record` for each day from
 * 0 to the last, then `end`. Make it once the graph is complete.
 */
export class RunRecorder {
  /** After `begin`, every node that holds still through the run has its value here. */
  readonly values: Float64Array;
  private readonly start: RunStart;
  private readonly row: Program;
  private readonly outcomes: Program;
  private readonly peaks: Float64Array;
  private results: RunResults = { outcomes: new Float64Array(), series: new Float64Array() };
  private run = 0;

  constructor(private readonly system: System) {
    const { graph, series, probes, outcomes } = system;
    this.values = createValues(graph);
    this.start = runStart(system);
    this.row = new Program(graph, [...series, ...probes.map(({ of }) => of)], DURING_RUN);
    this.outcomes = new Program(graph, outcomes, Varies.probe);
    this.peaks = new Float64Array(probes.length);
  }

  begin(inputs: Float64Array, run: number, results: RunResults): void {
    this.start(this.values, inputs, run);
    this.results = results;
    this.run = run;
    this.peaks.fill(-Infinity);
    for (const { node } of this.system.probes) this.values[node] = 0;
    for (const { counted } of this.system.counters) this.values[counted] = 0;
  }

  /** `people` follows the system's states, and `counted` its counters, with amounts since day 0. */
  record(day: number, people: ArrayLike<number>, counted: ArrayLike<number>): void {
    const { values, peaks } = this;
    const { graph, states, counters, series, probes, study } = this.system;
    setTime(graph, values, day);
    for (let index = 0; index < states.length; index++) values[states[index].node] = people[index];
    for (let index = 0; index < counters.length; index++) {
      values[counters[index].moved] = counted[index] - values[counters[index].counted];
      values[counters[index].counted] = counted[index];
    }
    this.row.run(values);
    for (let column = 0; column < series.length; column++) {
      const at = (this.run * series.length + column) * (study.days + 1) + day;
      this.results.series[at] = values[series[column]];
    }
    for (let index = 0; index < probes.length; index++) {
      const probe = probes[index];
      const value = values[probe.of];
      if (probe.kind === "sum") values[probe.node] += value;
      else if (probe.kind === "at") {
        if (day === values[probe.day]) values[probe.node] = value;
      } else if (value > peaks[index]) {
        peaks[index] = value;
        values[probe.node] = probe.kind === "max" ? value : day;
      }
    }
  }

  end(): void {
    const { outcomes, probes } = this.system;
    // Days without a number are passed over, so with none at all there is no peak.
    for (const [index, { kind, node }] of probes.entries()) {
      if (kind.endsWith("max") && this.peaks[index] === -Infinity) this.values[node] = NaN;
    }
    this.outcomes.run(this.values);
    for (let column = 0; column < outcomes.length; column++)
      this.results.outcomes[this.run * outcomes.length + column] = this.values[outcomes[column]];
  }
}
