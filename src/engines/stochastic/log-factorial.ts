const TABLE_SIZE = 128;
const LOG_FACTORIALS = new Float64Array(TABLE_SIZE);
for (let n = 2; n < TABLE_SIZE; n++) LOG_FACTORIALS[n] = LOG_FACTORIALS[n - 1] + Math.log(n);

/** What Stirling's formula leaves out of ln n!. */
const remainder = (n: number): number => (1 / 12 - 1 / (360 * n * n)) / n;

function logFactorial(n: number): number {
  if (n < TABLE_SIZE) return LOG_FACTORIALS[n];
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + remainder(n);
}

/** ln(a! / b!), without the digits that subtracting two huge logarithms would lose. */
export function logFactorialRatio(a: number, b: number): number {
  if (a < TABLE_SIZE || b < TABLE_SIZE) return logFactorial(a) - logFactorial(b);
  const gap = a - b;
  return (b + 0.5) * Math.log1p(gap / b) + gap * (Math.log(a) - 1) + remainder(a) - remainder(b);
}
