import { Slopes } from "../model/system/derivative.js";
import { createValues, Program, setTime } from "../model/system/program.js";
import { spectralRadius } from "../model/system/spectral-radius.js";
import type { System, Transfer } from "../model/system/system.js";

/** Stands in for the rate of leaving a compartment that nobody leaves. */
const NEVER = 1e-150;
const ENDLESS = 1e100;

/** Whether a transfer is one of new infections. */
export function newInfectionTest({ study }: System): (transfer: Transfer) => boolean {
  const names = new Set(study.flows.filter((flow) => flow.newInfection).map((flow) => flow.name));
  return (transfer) => names.has(transfer.name);
}

/**
 * The next-generation matrix F·V⁻¹, where F holds the rates of new infection and V those of every
 * other move of the infected, each for one infected person.
 */
export class NextGeneration {
  /** Indices of the infected states. */
  private readonly infected: number[];
  /** Positions in `infected` of the states that new infections enter. */
  private readonly entries: number[];
  private readonly rates: Program;
  private readonly slopes: Slopes;
  private readonly values: Float64Array;
  /** V above F, column by column. */
  private readonly stacked: Float64Array;
  private readonly height: number;
  /** Triples: a place in `stacked`, the slot of a slope that adds to it, and its sign. */
  private readonly terms: Int32Array;

  constructor(private readonly system: System) {
    const { graph, states, study } = system;
    const isNew = newInfectionTest(system);
    this.infected = states.flatMap(({ name }, index) =>
      study.infected.includes(name) ? [index] : [],
    );
    const position = new Map(this.infected.map((state, index) => [state, index]));
    const transfers = system.transfers.filter(
      ({ from, to }) => position.has(from) || position.has(to),
    );
    this.entries = [
      ...new Set(transfers.filter(isNew).flatMap(({ to }) => position.get(to) ?? [])),
    ];
    const size = this.infected.length;
    this.height = size + this.entries.length;

    const roots = transfers.map(({ rate }) => rate);
    const variables = this.infected.map((state) => states[state].node);
    this.rates = new Program(graph, roots);
    this.slopes = new Slopes(graph, roots, variables);
    this.values = createValues(graph);
    this.stacked = new Float64Array(size * this.height);

    const terms: number[] = [];
    for (const transfer of transfers) {
      const add = (row: number, sign: number): void => {
        for (const [column, slot] of this.slopes.slots(transfer.rate))
          terms.push(column * this.height + row, slot, sign);
      };
      const from = position.get(transfer.from);
      const to = position.get(transfer.to);
      if (from !== undefined) add(from, 1);
      if (to === undefined) continue;
      if (isNew(transfer)) add(size + this.entries.indexOf(to), 1);
      else add(to, -1);
    }
    this.terms = Int32Array.from(terms);
  }

  /**
   * Its spectral radius. Infected states hold at least `trace` people, so that a rate such as
   * `max(0, I)` is read on the side where infection exists.
   */
  radius(states: ArrayLike<number>, inputs: ArrayLike<number>, day: number, trace: number): number {
    const { system, values, stacked, terms, slopes } = this;
    setTime(system.graph, values, day);
    system.inputs.forEach(({ node }, index) => (values[node] = inputs[index]));
    system.states.forEach(({ node }, index) => (values[node] = Math.max(0, states[index])));
    for (const state of this.infected)
      values[system.states[state].node] = Math.max(trace, states[state]);
    this.rates.run(values);
    slopes.update(values);
    stacked.fill(0);
    for (let at = 0; at < terms.length; at += 3)
      stacked[terms[at]] += terms[at + 2] * slopes.values[terms[at + 1]];
    if (!this.divideByTransitions()) return NaN;
    const matrix = this.amongEntries();
    if (matrix.includes(NaN)) return NaN;
    const radius = spectralRadius(matrix, this.entries.length);
    return radius > ENDLESS ? Infinity : radius;
  }

  /**
   * Column operations that turn V into the identity turn F into F·V⁻¹. V is an M-matrix, so it needs
   * no pivoting, and a negative pivot means that the infected multiply without any new infection.
   */
  private divideByTransitions(): boolean {
    const { stacked, height } = this;
    const size = this.infected.length;
    const diagonal = this.infected.map((_, index) => stacked[index * height + index]);
    for (let pivot = 0; pivot < size; pivot++) {
      const source = pivot * height;
      const rounding = 1e-13 * Math.abs(diagonal[pivot]);
      const leaving = stacked[source + pivot];
      if (!(leaving >= -rounding)) return false;
      const scale = 1 / (leaving > rounding ? leaving : NEVER);
      const rows: number[] = [];
      for (let row = pivot + 1; row < height; row++) {
        if (stacked[source + row] === 0) continue;
        stacked[source + row] *= scale;
        rows.push(row);
      }
      for (let target = 0; target < stacked.length; target += height) {
        const factor = stacked[target + pivot];
        if (factor === 0 || target === source) continue;
        for (const row of rows) stacked[target + row] -= factor * stacked[source + row];
      }
    }
    return true;
  }

  /** The other rows of F·V⁻¹ are zero, so this part has the same eigenvalues. */
  private amongEntries(): Float64Array {
    const { entries, stacked, height } = this;
    const size = entries.length;
    const matrix = new Float64Array(size * size);
    for (let column = 0; column < size; column++) {
      const source = entries[column] * height + this.infected.length;
      for (let row = 0; row < size; row++)
        matrix[row * size + column] = Math.max(0, stacked[source + row]);
    }
    return matrix;
  }
}
