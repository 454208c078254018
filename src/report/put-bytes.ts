// Text written straight into bytes. Building a string for each number would cost a long sweep a
// large share of what solving it does.

const DIGITS = 9;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const SMALLEST_PLAIN = 1e-6;
const [MINUS, POINT, ZERO] = [..."-.0"].map((character) => character.charCodeAt(0));
const THREE_DIGITS = Uint8Array.from(
  Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, "0")).join(""),
  (digit) => digit.charCodeAt(0),
);

/** The most bytes that `putNumber` touches. */
export const LONGEST_NUMBER = 26;

const encoder = new TextEncoder();
export const bytesOf = (text: string): Uint8Array => encoder.encode(text);

/** Copies `piece` to `at`, and gives the position after it. */
export function putBytes(bytes: Uint8Array, at: number, piece: Uint8Array): number {
  // For a few bytes, a loop beats the call into `set`.
  for (let index = 0; index < piece.length; index++) bytes[at + index] = piece[index];
  return at + piece.length;
}

function putThreeDigits(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = THREE_DIGITS[3 * value];
  bytes[at + 1] = THREE_DIGITS[3 * value + 1];
  bytes[at + 2] = THREE_DIGITS[3 * value + 2];
}

function putExtreme(bytes: Uint8Array, at: number, size: number): number {
  const text = String(size < 1 ? Number(size.toPrecision(DIGITS)) : Math.round(size));
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  return at + text.length;
}

/** Writes a finite number to nine significant digits, or whole if it has more before the point. */
export function putNumber(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  if (value < 0) bytes[at++] = MINUS;
  const size = Math.abs(value);
  if (!(size >= SMALLEST_PLAIN && size < 999_999_999)) return putExtreme(bytes, at, size);

  let decimals = 0;
  while (size * POWERS_OF_TEN[decimals] < 99_999_999.95) decimals++;
  const digits = Math.min(999_999_999, size * POWERS_OF_TEN[decimals] + 0.5) | 0;
  const whole = DIGITS - decimals;
  const first = at + Math.max(1, 2 - whole);
  for (let index = at; index < first; index++) bytes[index] = ZERO;
  putThreeDigits(bytes, first, (digits / 1_000_000) | 0);
  putThreeDigits(bytes, first + 3, ((digits / 1000) | 0) % 1000);
  putThreeDigits(bytes, first + 6, digits % 1000);
  // The whole digits move one to the left, which makes room for the point.
  for (let index = 0; index < whole; index++) bytes[at + index] = bytes[at + index + 1];
  bytes[at + Math.max(1, whole)] = POINT;
  let end = first + DIGITS;
  while (bytes[end - 1] === ZERO) end--;
  return bytes[end - 1] === POINT ? end - 1 : end;
}
