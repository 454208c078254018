import { Varies } from "../../model/system/graph.js";
import { guardChecker } from "../../model/system/guards.js";
import { Program } from "../../model/system/program.js";
import type { System } from "../../model/system/system.js";

/** Writes one run's inputs into `values`, computes all that holds still through it, and checks ranges. */
export type RunStart = (values: Float64Array, inputs: Float64Array, run: number) => void;

/** Make it once the graph is complete. */
export function runStart({ graph, inputs, guards, study }: System): RunStart {
  const nodes = Int32Array.from(inputs, ({ node }) => node);
  const steady = [...graph.nodes.keys()].filter((node) => graph.nodes[node].varies === Varies.run);
  const program = new Program(graph, steady);
  const check = guardChecker(graph, guards, study.days);
  return (values, given, run) => {
    for (let index = 0; index < nodes.length; index++)
      values[nodes[index]] = given[run * nodes.length + index];
    program.run(values);
    check(values);
  };
}
