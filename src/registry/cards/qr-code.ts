import qrcode from "qrcode";
import { QR_PREFIX, qrDigits } from "./text.js";

/** The longest JWS that version 22 holds with medium error correction. */
const LONGEST_AT_MEDIUM = 927;
const QUIET_ZONE = 4;

/** A square of modules, with its white border. */
export interface QrCode {
  size: number;
  isDark(row: number, column: number): boolean;
}

export function qrCodeOf(jws: string): QrCode {
  const { modules } = qrcode.create(
    [
      { mode: "byte", data: new TextEncoder().encode(QR_PREFIX) },
      { mode: "numeric", data: qrDigits(jws) },
    ],
    { errorCorrectionLevel: jws.length <= LONGEST_AT_MEDIUM ? "M" : "L" },
  );
  const inside = (index: number): boolean => index >= 0 && index < modules.size;
  return {
    size: modules.size + 2 * QUIET_ZONE,
    isDark(row, column) {
      const [y, x] = [row - QUIET_ZONE, column - QUIET_ZONE];
      return inside(y) && inside(x) && modules.get(y, x) === 1;
    },
  };
}

export function qrSvg({ size, isDark }: QrCode): string {
  let path = "";
  for (let row = 0; row < size; row++) {
    for (let start = 0, column = 0; column < size; column++) {
      if (isDark(row, column)) continue;
      if (column > start) path += `M${start} ${row}.5H${column}`;
      start = column + 1;
    }
  }
  return (
    `<svg role="img" aria-label="The card as a QR code" viewBox="0 0 ${size} ${size}" ` +
    `shape-rendering="crispEdges"><path stroke="#000" d="${path}"/></svg>`
  );
}
