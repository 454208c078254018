import { Buffer } from "node:buffer";
import { PNG } from "pngjs";
import { InputError } from "../../data/errors.js";
import type { QrCode } from "../cards/qr-code.js";
import { type Pixels, scanQr } from "../cards/scan.js";

const PIXELS_A_MODULE = 4;
const MOST_MEGAPIXELS = 64;
const GREY = 0;
/** Each row as its difference from the row above, which is mostly none. */
const FILTER_UP = 2;

export function qrPng({ size, isDark }: QrCode): Uint8Array {
  const width = size * PIXELS_A_MODULE;
  const data = Buffer.alloc(width * width, 255);
  for (let row = 0; row < size; row++) {
    const start = row * PIXELS_A_MODULE * width;
    for (let x = 0; x < width; x++) {
      if (isDark(row, Math.floor(x / PIXELS_A_MODULE))) data[start + x] = 0;
    }
    for (let y = 1; y < PIXELS_A_MODULE; y++)
      data.copyWithin(start + y * width, start, start + width);
  }
  const layout = { colorType: GREY, inputColorType: GREY, inputHasAlpha: false } as const;
  return PNG.sync.write({ width, height: width, data } as PNG, {
    ...layout,
    filterType: FILTER_UP,
  });
}

async function decode(bytes: Buffer): Promise<Pixels> {
  if (bytes[0] === 0xff) {
    const { default: jpeg } = await import("jpeg-js");
    return jpeg.decode(bytes, { maxResolutionInMP: MOST_MEGAPIXELS, maxMemoryUsageInMB: 2048 });
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (width * height > MOST_MEGAPIXELS * 1e6) throw new RangeError("too many pixels");
  return PNG.sync.read(bytes);
}

/** The text of the QR code in a PNG or JPEG file. */
export async function readQrImage(bytes: Uint8Array, file: string): Promise<string> {
  const image = await decode(Buffer.from(bytes)).catch(() => {
    const problem = `The image is damaged, or larger than ${MOST_MEGAPIXELS} megapixels.`;
    throw new InputError(problem, "Save it again as PNG or JPEG.", { file });
  });
  const text = scanQr(image);
  if (text !== undefined) return text;
  const fix = "Take the picture closer and straight on, with the whole code in it.";
  throw new InputError("No QR code can be read in this image.", fix, { file });
}
