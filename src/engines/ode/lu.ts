/** Solves linear systems by LU decomposition with row pivoting, reusing its memory. */
export class LuSolver {
  /** Fill it by rows, then call `decompose`. */
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  decompose(): void {
    const { matrix, size } = this;
    for (let column = 0; column < size; column++) {
      let pivot = column;
      for (let row = column + 1; row < size; row++) {
        if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column]))
          pivot = row;
      }
      this.pivots[column] = pivot;
      for (let at = 0; pivot !== column && at < size; at++)
        swap(matrix, column * size + at, pivot * size + at);
      for (let row = column + 1; row < size; row++) {
        // Most are zero: each compartment touches few others.
        if (matrix[row * size + column] === 0) continue;
        const factor = (matrix[row * size + column] /= matrix[column * size + column]);
        for (let at = column + 1; at < size; at++)
          matrix[row * size + at] -= factor * matrix[column * size + at];
      }
    }
  }

  /** Replaces the right-hand side by the solution. */
  solve(vector: Float64Array): void {
    const { matrix, size } = this;
    for (let row = 0; row < size; row++) swap(vector, row, this.pivots[row]);
    for (let row = 0; row < size; row++)
      for (let at = 0; at < row; at++) vector[row] -= matrix[row * size + at] * vector[at];
    for (let row = size - 1; row >= 0; row--) {
      for (let at = row + 1; at < size; at++) vector[row] -= matrix[row * size + at] * vector[at];
      vector[row] /= matrix[row * size + row];
    }
  }
}

function swap(values: Float64Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}
