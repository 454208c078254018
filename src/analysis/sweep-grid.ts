/** A parameter and the values that a sweep gives it. */
export interface SweepAxis {
  name: string;
  values: number[];
}

/** Every combination is a point. They are numbered with the last axis changing fastest. */
export const countPoints = (axes: SweepAxis[]): number =>
  axes.reduce((product, { values }) => product * values.length, 1);

/** Each axis's value at a point. */
export function valuesAt(axes: SweepAxis[], point: number): number[] {
  return axes.map(({ values }, axis) => {
    const stride = countPoints(axes.slice(axis + 1));
    return values[Math.floor(point / stride) % values.length];
  });
}

/** Consecutive points of one scenario. */
export interface SweepChunk {
  /** An index into the study's scenarios. */
  scenario: number;
  firstPoint: number;
  points: number;
  /** Indexed [point][outcome]. With replicates, their means. */
  outcomes: Float64Array;
  /** With replicates, indexed alike: their standard deviation and central 95%. */
  spread?: { sd: Float64Array; low: Float64Array; high: Float64Array };
}
