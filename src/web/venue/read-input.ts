import { decodeUnicode } from "../../data/decode.js";
import { InputError } from "../../data/errors.js";
import { scanQr } from "../../registry/cards/scan.js";

const LARGEST_FILE_MB = 128;
/** Larger pictures are drawn smaller first, as a phone has little memory for pixels. */
const WIDEST_DRAWN = 2400;

/** The text of a QR code in a picture or a camera's frame. */
export function scanPicture(
  picture: CanvasImageSource,
  size: { width: number; height: number },
  sizesToTry?: number,
): string | undefined {
  const scale = Math.min(1, WIDEST_DRAWN / Math.max(size.width, size.height));
  const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * scale));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context || width === 0) return undefined;
  context.drawImage(picture, 0, 0, width, height);
  return scanQr(context.getImageData(0, 0, width, height), sizesToTry);
}

function refuseLarge(file: File): void {
  if (file.size <= LARGEST_FILE_MB * 2 ** 20) return;
  throw new InputError(
    `The file is over ${LARGEST_FILE_MB} MB.`,
    "Check that it is the right one.",
  );
}

export async function readTextFile(file: File): Promise<string> {
  refuseLarge(file);
  return decodeUnicode(new Uint8Array(await file.arrayBuffer())) ?? "";
}

/** The text of a card file, or of the QR code in a picture. */
export async function readCardFile(file: File): Promise<string> {
  refuseLarge(file);
  const picture = await createImageBitmap(file).catch(() => undefined);
  if (!picture && !file.type.startsWith("image/")) return readTextFile(file);
  const text = picture && scanPicture(picture, picture);
  picture?.close();
  if (text !== undefined) return text;
  const fix = "Take it closer and straight on, with the whole code in it.";
  throw new InputError("No QR code can be read in this picture.", fix);
}

export const sentenceOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
