import type { Crossing } from "../../../analysis/threshold/crossings.js";
import type { Threshold, ThresholdResult } from "../../../analysis/threshold/result.js";
import { formatInput, formatPercent, formatSignificant } from "../../format.js";

export function describeGoal({ limits, probability }: ThresholdResult): string {
  const parts = limits.map(({ outcome, relation, value, worst }) => {
    const amount = worst === undefined ? formatInput(value) : formatSignificant(value, 4);
    return `${outcome} ${relation.replace("<=", "≤").replace(">=", "≥")} ${amount}`;
  });
  const chance = probability === undefined ? "" : ` with probability ${formatPercent(probability)}`;
  return parts.join(" and ") + chance;
}

/** With digits enough to show a ten-thousandth of the range. */
export function formatFound(value: number, { find }: ThresholdResult): string {
  const more = Math.ceil(Math.log10(Math.abs(value) / (find.high - find.low)));
  return formatSignificant(value, 4 + Math.min(Math.max(more, 0), 8));
}

export function crossingsOf({ crossings, value, holds, low, high }: Threshold): Crossing[] {
  return crossings ?? (value === null || !holds ? [] : [{ value, holds, low, high }]);
}

/** The stretches of the range in which the goal holds: "from 0.2 to 0.4, and from 0.9 up". */
export function describeStretches(found: Threshold, result: ThresholdResult): string {
  if (found.status === "never" || found.status === "always") return found.status;
  const crossings = crossingsOf(found);
  const text = (index: number): string => formatFound(crossings[index].value, result);
  const stretches = crossings.flatMap(({ holds }, index) => {
    if (holds === "below") return index === 0 ? [`up to ${text(0)}`] : [];
    const end = index + 1 < crossings.length ? `to ${text(index + 1)}` : "up";
    return [`from ${text(index)} ${end}`];
  });
  return stretches.join(", and ");
}

export function describeIntervals(found: Threshold, result: ThresholdResult): string {
  const end = (value: number | null): string =>
    value === null ? "unbounded" : formatFound(value, result);
  return crossingsOf(found)
    .flatMap(({ low, high }) =>
      low === undefined || high === undefined ? [] : [`${end(low)} to ${end(high)}`],
    )
    .join("; ");
}
