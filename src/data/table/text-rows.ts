import Papa from "papaparse";
import { InputError } from "../../model/errors.js";
import { decodeAs, decodeUnicode, firstForeignLine, refuseBinary } from "../decode.js";
import { commonest, type Row, type Separator, spellOption, type TableOptions } from "./table.js";

/** In a tie the earlier wins, since commas also stand inside numbers. */
const SEPARATORS = ["\t", ";", ",", "|"] as const;
const SAMPLE_ROWS = 100;
const SAMPLE_CHARACTERS = 1 << 20;
const CHUNK_CHARACTERS = 1 << 20;

async function likeliestEncoding(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import("chardet");
  const lines = decodeAs(bytes.subarray(0, SAMPLE_CHARACTERS), "windows-1252", {});
  // Western text has its accents one or two at a time, which is too little for statistics.
  if (!/\P{ASCII}{3}/u.test(lines)) return "windows-1252";
  const foreign = bytes.subarray(0, SAMPLE_CHARACTERS).filter((byte) => byte > 0x3f || byte === 32);
  const known = analyse(foreign).find(({ name }) => /^(windows|Shift|GB|EUC|Big5|KOI8)/.test(name));
  return known?.name.toLowerCase() ?? "windows-1252";
}

async function decode(bytes: Uint8Array, file: string, options: TableOptions): Promise<string> {
  const unicode = decodeUnicode(bytes);
  // Legacy text is all but never valid Unicode, so a file saved anew outranks an old option.
  const text = unicode ?? decodeAs(bytes, options.encoding ?? "windows-1252", { file });
  refuseBinary(text, { file });
  if (unicode !== undefined || options.encoding !== undefined) return text;
  const likeliest = await likeliestEncoding(bytes);
  if (options.guessEncoding) {
    options.onGuess?.(likeliest);
    return decodeAs(bytes, likeliest, { file });
  }
  throw new InputError(
    "This line has a character that is not in UTF-8, and the file does not say what its encoding is.",
    `Save it as "CSV UTF-8", or name the encoding: it looks like ${spellOption(options, "encoding", likeliest)}.`,
    { file, line: firstForeignLine(bytes) },
  );
}

/** Papa Parse takes a quote for one only at the very start of a cell. */
function dropSpacesBeforeQuotes(text: string, separator: string): string {
  if (!text.includes(`${separator} "`)) return text;
  const quoted = new RegExp(`(^|[${separator}]) *("[^"]*(?:""[^"]*)*")`, "gm");
  return text.replace(quoted, "$1$2");
}

/** The separator that gives the most rows the same number of cells. */
function detectSeparator(text: string): Separator {
  const sample = text.slice(0, SAMPLE_CHARACTERS).replace(/^(#.*)?\n/gm, "");
  const lines = sample.split("\n", SAMPLE_ROWS).filter((line) => line.trim() !== "");
  const agreement = (widths: number[]): number => commonest(widths.filter((n) => n > 1)).count;
  const scores = SEPARATORS.map((delimiter) => {
    const tidy = dropSpacesBeforeQuotes(lines.join("\n"), delimiter);
    const { data } = Papa.parse<string[]>(tidy, { delimiter, newline: "\n" });
    return agreement(data.map((cells) => cells.length));
  });
  const best = Math.max(...scores);
  const spaced = agreement(lines.map((line) => line.trim().split(/ +/).length));
  if (spaced > 2 * best && spaced > lines.length / 2) return "spaces";
  return best === 0 ? "," : SEPARATORS[scores.indexOf(best)];
}

/** Fixed-width exports pad with NUL, and text copied from the web brings invisible spaces. */
const tidy = (cell: string): string =>
  (/[^ -~]/.test(cell) ? cell.replace(/[\0\u200b\ufeff]/g, "").normalize() : cell).trim();

function countLineBreaks(cells: string[]): number {
  return cells.reduce(
    (sum, cell) => sum + (cell.includes("\n") ? cell.split("\n").length - 1 : 0),
    0,
  );
}

/** Calls `onRow` for each row of a text table, blank ones too, and gives its separator. */
export async function scanText(
  bytes: Uint8Array,
  file: string,
  options: TableOptions,
  onRow: (row: Row) => void,
): Promise<Separator> {
  let text = (await decode(bytes, file, options)).replace(/\r\n?/g, "\n").replace(/^```\w*$/gm, "");
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length - 1);
  const separator = SEPARATORS.find((one) => one === declared?.[1]) ?? detectSeparator(text);
  const delimiter = separator === "spaces" ? " " : separator;
  let line = 1;
  const step = ({ data, errors }: Papa.ParseStepResult<string[]>): void => {
    if (errors.length > 0) {
      throw new InputError(
        "A quoted cell that starts in this row does not end properly.",
        'Close its quote, and write a quote inside it as "".',
        { file, line },
      );
    }
    const cells = data.map(tidy);
    onRow({ line, cells: separator === "spaces" ? cells.filter(Boolean) : cells });
    line += 1 + countLineBreaks(data);
  };
  // In chunks, so that millions of rows are never all held as lines.
  const config = { delimiter, newline: "\n", step, chunkSize: CHUNK_CHARACTERS } as const;
  Papa.parse<string[]>(dropSpacesBeforeQuotes(text, delimiter), config);
  return separator;
}
