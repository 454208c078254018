const POWER_STEPS = 300;
const SQUARINGS = 60;

/** The largest eigenvalue of a square matrix with no negative entry, given row by row. */
export function spectralRadius(matrix: ArrayLike<number>, size: number): number {
  return byPowerIteration(matrix, size) ?? bySquaring(Float64Array.from(matrix), size);
}

/** Quick where it converges; the least and greatest growth of any entry bracket the answer. */
function byPowerIteration(matrix: ArrayLike<number>, size: number): number | undefined {
  let vector = new Float64Array(size).fill(1);
  let product = new Float64Array(size);
  for (let step = 0; step < POWER_STEPS; step++) {
    let least = Infinity;
    let greatest = 0;
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++)
        sum += matrix[row * size + column] * vector[column];
      product[row] = sum;
      if (vector[row] === 0 && sum === 0) continue;
      least = Math.min(least, sum / vector[row]);
      greatest = Math.max(greatest, sum / vector[row]);
    }
    if (!(greatest > 0) || greatest - least <= 1e-13 * least) return greatest;
    const largest = product.reduce((a, b) => Math.max(a, b));
    for (let row = 0; row < size; row++) product[row] /= largest;
    [vector, product] = [product, vector];
  }
  return undefined;
}

/** Gelfand's formula, which also holds where groups never meet or only infect each other in turn. */
function bySquaring(matrix: Float64Array, size: number): number {
  let logRadius = 0;
  for (let squaring = 0, weight = 1; squaring < SQUARINGS; squaring++, weight /= 2) {
    const norm = matrix.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    if (norm === 0) return 0;
    logRadius += weight * Math.log(norm);
    const square = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      for (let inner = 0; inner < size; inner++) {
        const factor = matrix[row * size + inner] / norm / norm;
        if (factor === 0) continue;
        for (let column = 0; column < size; column++)
          square[row * size + column] += factor * matrix[inner * size + column];
      }
    }
    matrix = square;
  }
  return Math.exp(logRadius);
}

/** The spectral radius of `matrix` with each row scaled by its weight. */
export function weightedRadius(matrix: readonly number[], weights: number[]): number {
  const size = weights.length;
  return spectralRadius(
    matrix.map((entry, index) => entry * weights[Math.floor(index / size)]),
    size,
  );
}
