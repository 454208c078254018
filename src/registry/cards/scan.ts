import jsqr from "jsqr";

// The package is CommonJS with ES types: its default export is the function itself when it runs.
const jsQR = jsqr as unknown as typeof jsqr.default;

const WIDEST_SCANNED = 2400;
const NARROWEST_SCANNED = 300;

/** Red, green, blue and alpha for each pixel, row by row. */
export interface Pixels {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}

/** Averages squares of `factor` pixels a side to grey, over white where they are clear. */
function shrink(
  { data, width, height }: Pixels,
  factor: number,
): [Uint8ClampedArray, number, number] {
  const [across, down] = [Math.floor(width / factor), Math.floor(height / factor)];
  const grey = new Uint8ClampedArray(4 * across * down);
  for (let pixel = 0; pixel < across * down; pixel++) {
    const corner = factor * (Math.floor(pixel / across) * width + (pixel % across));
    let ink = 0;
    for (let y = 0; y < factor; y++) {
      for (let x = 0, at = 4 * (corner + y * width); x < factor; x++, at += 4) {
        ink += (765 - data[at] - data[at + 1] - data[at + 2]) * data[at + 3];
      }
    }
    grey[4 * pixel] = grey[4 * pixel + 1] = grey[4 * pixel + 2] = 255 - ink / (765 * factor ** 2);
  }
  return [grey, across, down];
}

/** The text of a QR code in an image. A photograph often reads only at a smaller size. */
export function scanQr(image: Pixels, sizesToTry = 4): string | undefined {
  const side = Math.max(image.width, image.height);
  const first = Math.ceil(side / WIDEST_SCANNED);
  for (let factor = first; factor < first + sizesToTry; factor++) {
    if (factor > first && side / factor < NARROWEST_SCANNED) break;
    const found = jsQR(...shrink(image, factor), { inversionAttempts: "dontInvert" });
    if (found?.data) return found.data;
  }
  return undefined;
}
