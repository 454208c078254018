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

/** The number of the point at which the axes have these values, which must be on the grid. */
export const pointAt = (axes: SweepAxis[], at: number[]): number =>
  axes.reduce((point, { values }, axis) => point * values.length + values.indexOf(at[axis]), 0);

/** The axes' values for `count` runs from run `first` on, where each point takes `repeats` runs. */
export function gridValues(
  axes: SweepAxis[],
  first: number,
  count: number,
  repeats: number,
): Float64Array {
  const width = axes.length;
  const grid = new Float64Array(count * width);
  for (let axis = width - 1, stride = repeats; axis >= 0; stride *= axes[axis--].values.length) {
    const { values } = axes[axis];
    let index = Math.floor(first / stride) % values.length;
    let left = stride - (first % stride);
    for (let cell = axis; cell < grid.length; cell += width) {
      grid[cell] = values[index];
      if (--left > 0) continue;
      left = stride;
      if (++index === values.length) index = 0;
    }
  }
  return grid;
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
