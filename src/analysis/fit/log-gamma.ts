/** The logarithm of the gamma function, for x > 0, by Stirling's series. */
export function logGamma(x: number): number {
  let shift = 1;
  for (; x < 12; x++) shift *= x;
  const inverse = 1 / (x * x);
  const series = 1 / 12 - inverse * (1 / 360 - inverse * (1 / 1260 - inverse / 1680));
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series / x - Math.log(shift);
}
