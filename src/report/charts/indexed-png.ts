// A heat map as an image stays small, where a rectangle a cell would take megabytes. Plot's own
// raster mark needs a canvas, which a server lacks.
import { strFromU8, strToU8, zlibSync } from "fflate";

const SIGNATURE = "\x89PNG\r\n\x1a\n";

const bigEndian = (value: number): string =>
  String.fromCharCode(...[24, 16, 8, 0].map((shift) => (value >>> shift) & 255));

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

const chunk = (type: string, data: string): string =>
  bigEndian(data.length) + type + data + bigEndian(crc32(strToU8(type + data, true)));

export interface IndexedImage {
  width: number;
  height: number;
  /** At most 255 colours, as `#rrggbb`. */
  colours: string[];
  /** The index of a pixel's colour, or -1 to leave it clear. */
  colourAt: (column: number, row: number) => number;
}

export function pngDataUrl({ width, height, colours, colourAt }: IndexedImage): string {
  // Each row starts with a zero, for "no filter".
  const pixels = new Uint8Array((width + 1) * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      pixels[row * (width + 1) + 1 + column] = colourAt(column, row) + 1;
    }
  }
  const palette = ["#000000", ...colours].map((hex) =>
    bigEndian(parseInt(hex.slice(1), 16)).slice(1),
  );
  const file = [
    SIGNATURE,
    chunk("IHDR", `${bigEndian(width)}${bigEndian(height)}\x08\x03\0\0\0`),
    chunk("PLTE", palette.join("")),
    chunk("tRNS", "\0"),
    chunk("IDAT", strFromU8(zlibSync(pixels), true)),
    chunk("IEND", ""),
  ];
  return `data:image/png;base64,${btoa(file.join(""))}`;
}
