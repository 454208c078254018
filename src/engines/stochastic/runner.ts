import { RunError } from "../../model/errors.js";
import type { NodeId } from "../../model/system/graph.js";
import type { System, Transfer } from "../../model/system/system.js";
import type { Runner } from "../system/engine.js";
import { RunRecorder } from "../system/recorder.js";
import { Timeline } from "../system/timeline.js";
import { Draws } from "./draws.js";
import { Headcount } from "./headcount.js";
import { WholeDoses } from "./whole-doses.js";

/** A rate that should be 0, such as 1 − 0.7 − 0.3, may be just below it. */
const ROUNDING = 1e-9;

/** What a mover works on. */
export interface Run {
  system: System;
  values: Float64Array;
  headcount: Headcount;
  draws: Draws;
}

/** A way of moving people along the flows. */
export interface Mover {
  startDay(day: number): void;
  /** Through a stretch of that day in which no rate jumps. */
  advance(start: number, end: number): void;
}

/** For a rate that is negative or no number: 0 if rounding explains it, and otherwise the run stops. */
export function settleRate(rate: number, { label }: Transfer, time: number): number {
  if (rate < 0 && rate > -ROUNDING) return 0;
  const [what, fix] = Number.isFinite(rate)
    ? ["negative", "People cannot flow backwards: write that as a second flow, or use max(0, …)."]
    : [rate, "Look for a division by zero, or the log or root of a negative number."];
  throw new RunError(`The rate of ${label} is ${what} on day ${Math.floor(time)}. ${fix}`);
}

/** Runs whole people day by day. The graph must be complete. */
export function wholePeopleRunner(system: System, createMover: (run: Run) => Mover): Runner {
  const { graph, transfers, campaign, study } = system;
  const rates: NodeId[] = transfers.map(({ rate }) => rate);
  const timeline = new Timeline(graph, rates, study.days);
  const recorder = new RunRecorder(system);
  const { values } = recorder;
  const headcount = new Headcount(system);
  const draws = new Draws();
  const doses = campaign && new WholeDoses(system, campaign, values, headcount, draws);
  const mover = createMover({ system, values, headcount, draws });

  const passDays = (stops: readonly number[]): void => {
    let next = 0;
    for (let day = 0; ; day++) {
      headcount.checkSize(day);
      recorder.record(day, headcount.people, headcount.counted);
      if (day === study.days) return;
      draws.at(day, 0);
      doses?.give(day);
      mover.startDay(day);
      for (let time = day; time < day + 1;) {
        while (stops[next] <= time) next++;
        const end = Math.min(stops[next], day + 1);
        values[graph.segment] = values[graph.time] = time;
        values[graph.midpoint] = (time + end) / 2;
        mover.advance(time, end);
        time = end;
      }
    }
  };

  return (inputs, replicates, results) => {
    for (let run = 0; run < replicates.length; run++) {
      recorder.begin(inputs, run, results);
      draws.forReplicate(study.seed, replicates[run]);
      draws.at(0, 0);
      headcount.begin(values, draws);
      doses?.begin();
      passDays(timeline.stops(values));
      recorder.end();
    }
  };
}
