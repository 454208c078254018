// One point of the seird-v sweep with distancing, by npm's dopri.
import { Dopri } from "dopri";

const [ONSET, RECOVERY, DEATH] = [1 / 5.79, 1 / 3.31, 0.00142];
const PIECES = [
  { start: 0, end: 22, beta: 0.75 },
  { start: 22, end: 35, beta: 0.57 },
  { start: 35, end: 365, beta: 0.395 },
].map((piece) => ({
  ...piece,
  days: Array.from({ length: piece.end - piece.start + 1 }, (_, day) => piece.start + day),
}));

export function solveWithDopri(coverage: number, efficacy: number): number[] {
  const uninfected = 1e7 - 99_501;
  const vaccinated = Math.min(coverage * 1e7, uninfected);
  const q = 1 - efficacy;
  let state = [uninfected - vaccinated, 99_500, 1, 0, vaccinated, 0, 0, 0, 0];
  let [peakExposed, peakInfectious] = [0, 0];
  for (const { start, end, beta, days } of PIECES) {
    const slopes = (_: number, x: number[], dx: number[]): void => {
      const living = x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7];
      const force = (beta * (x[2] + q * x[6])) / living;
      dx[0] = -force * x[0];
      dx[1] = force * x[0] - ONSET * x[1];
      dx[2] = ONSET * x[1] - (RECOVERY + DEATH) * x[2];
      dx[3] = RECOVERY * x[2];
      dx[4] = -q * force * x[4];
      dx[5] = q * force * x[4] - ONSET * x[5];
      dx[6] = ONSET * x[5] - (RECOVERY + DEATH) * x[6];
      dx[7] = RECOVERY * x[6];
      dx[8] = DEATH * (x[2] + x[6]);
    };
    const solver = new Dopri(slopes, state.length, { atol: 1e-6, rtol: 1e-6 });
    for (const row of solver.initialise(start, state).run(end)(days)) {
      peakExposed = Math.max(peakExposed, row[1] + row[5]);
      peakInfectious = Math.max(peakInfectious, row[2] + row[6]);
      state = row;
    }
  }
  return [state[8], peakExposed, peakInfectious, DEATH * peakInfectious];
}
