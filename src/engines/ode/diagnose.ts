import { addDays } from "../../model/calendar.js";
import { quote, RunError } from "../../model/errors.js";
import { DURING_RUN } from "../../model/system/graph.js";
import { Program, setTime } from "../../model/system/program.js";
import type { Transfer } from "../../model/system/system.js";
import type { Lane } from "./lane.js";

/** Days. The solver stops just short of what it cannot cross, so the cause lies a little ahead. */
const LOOKS_AHEAD = [0, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 2e-3];

/** Says which flow keeps a lane from going on, and on which day. */
export function diagnose(lane: Lane): RunError {
  const { values, time } = lane;
  const { graph, states, transfers, study } = lane.plan.system;
  const unknowns = lane.unknowns();
  const slopes = new Float64Array(unknowns.length);
  lane.derive(time, unknowns, slopes);
  const program = new Program(
    graph,
    transfers.map(({ rate }) => rate),
    DURING_RUN,
  );
  const lookAhead = (days: number): void => {
    setTime(graph, values, time + days);
    values[graph.segment] = lane.stretchStart;
    for (const [at, { node }] of states.entries())
      values[node] = unknowns[at] + (days > 0 ? days * slopes[at] : 0);
    program.run(values);
  };
  const largest = (size: (transfer: Transfer) => number): Transfer =>
    transfers.reduce((best, next) => (size(next) > size(best) ? next : best));
  const day = Math.floor(time + 1e-6);
  const when = `On day ${day}${study.start ? ` (${addDays(study.start, day)})` : ""}`;

  for (const days of LOOKS_AHEAD) {
    lookAhead(days);
    const broken = transfers.find(({ rate }) => !Number.isFinite(values[rate]));
    if (broken) {
      return new RunError(
        `${when}, the rate of the flow ${quote(broken.label)} becomes ${values[broken.rate]}. ` +
          "Look for a division by zero, or the log or root of a negative number.",
      );
    }
    const lowest = lane.get(lane.kernel.layout.lowest);
    const emptied = states.findIndex(({ node }) => values[node] < lowest);
    if (emptied < 0) continue;
    const { label } = largest(
      ({ from, to, rate }) => values[rate] * (Number(from === emptied) - Number(to === emptied)),
    );
    const { name, label: compartment } = states[emptied];
    return new RunError(
      `${when}, the flow ${quote(label)} drives ${quote(compartment)} below zero. ` +
        `Make its rate fall to zero as ${name} empties, as in min(rate, ${name}).`,
    );
  }
  lookAhead(LOOKS_AHEAD[1]);
  const { label, rate } = largest((transfer) => Math.abs(values[transfer.rate]));
  return new RunError(
    `${when}, the model changes too fast to follow: the flow ${quote(label)} moves ` +
      `${values[rate].toPrecision(3)} people a day. Look for a rate that grows without bound.`,
  );
}
