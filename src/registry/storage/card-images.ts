import { printablePage } from "../cards/printable-page.js";
import { qrCodeOf } from "../cards/qr-code.js";
import type { PrintedCard } from "../records/card-maker.js";
import { qrPng } from "./qr-image.js";

export function cardImages(card: PrintedCard): [ending: string, content: string | Uint8Array][] {
  const code = qrCodeOf(card.jws);
  return [
    [".png", qrPng(code)],
    [".html", printablePage(card, code)],
  ];
}
