// The three ways in which a card is written down: a file, a bare JWS, and a QR code's text.
import { dig, listOf, tryJson } from "../read-json.js";

export const LONGEST_CARD_TEXT = 256 * 1024;
/** What a QR code of version 22, the standard's largest, holds. */
export const LONGEST_QR_JWS = 1195;
export const QR_PREFIX = "shc:/";
const MOST_CARDS_IN_FILE = 100;
/** Each character of a JWS is two digits: its code less that of "-". */
const DIGIT_OFFSET = 45;
const QR_TEXT = /^(?:(\d+)\/(\d+)\/)?(\d+)$/;

export const cardFileText = (jws: string): string => `{"verifiableCredential":["${jws}"]}\n`;

export function qrDigits(jws: string): string {
  let digits = "";
  for (let i = 0; i < jws.length; i++) {
    digits += String(jws.charCodeAt(i) - DIGIT_OFFSET).padStart(2, "0");
  }
  return digits;
}

function fromDigits(digits: string): string {
  let jws = "";
  for (let i = 0; i < digits.length; i += 2) {
    jws += String.fromCharCode(Number(digits.slice(i, i + 2)) + DIGIT_OFFSET);
  }
  return jws;
}

/** Joins the chunks of a card, which may come in any order and more than once. */
function readQrTexts(text: string): string[] | "unreadable" | "incomplete" {
  const chunks = new Map<number, string>();
  const totals = new Set<number>();
  for (const part of text.split(/shc:\//i).slice(1)) {
    const [, position = "1", total = "1", digits] = QR_TEXT.exec(part) ?? [];
    const index = Number(position);
    if (!digits || digits.length % 2 === 1 || index < 1 || index > Number(total)) {
      return "unreadable";
    }
    if ((chunks.get(index) ?? digits) !== digits) return "unreadable";
    chunks.set(index, digits);
    totals.add(Number(total));
  }
  if (totals.size > 1) return "unreadable";
  if (!totals.has(chunks.size)) return "incomplete";
  const inOrder = [...chunks].sort(([a], [b]) => a - b);
  return [fromDigits(inOrder.map(([, digits]) => digits).join(""))];
}

/** The JWSs in a card's text, or why there are none. Mail wraps lines, so spaces don't count. */
export function readCardText(
  written: string,
): string[] | "unreadable" | "incomplete" | "too-large" {
  if (written.length > LONGEST_CARD_TEXT) return "too-large";
  const text = written.replace(/[\s\u200b]+/g, "");
  if (/^shc:\//i.test(text)) return readQrTexts(text);
  if (!text.startsWith("{")) return [text];
  const cards = listOf(dig(tryJson(text), "verifiableCredential"));
  if (cards.length > MOST_CARDS_IN_FILE) return "too-large";
  return cards.length > 0 && cards.every((card) => typeof card === "string") ? cards : "unreadable";
}
