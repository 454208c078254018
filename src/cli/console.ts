import { once } from "node:events";
import { printable } from "../report/format.js";
import type { Report } from "../report/report.js";

const PIPED_WIDTH = 100;

/** Writes to standard output, and waits for a slow reader. */
export async function print(content: string | Uint8Array): Promise<void> {
  if (process.stdout.destroyed || process.stdout.write(content)) return;
  // A reader that has gone is dealt with in main.ts.
  await once(process.stdout, "drain").catch(() => undefined);
}

export async function printReport(report: Report): Promise<void> {
  const { renderTerminal } = await import("../report/terminal.js");
  const { stdout, env } = process;
  const width = (stdout.isTTY && stdout.columns) || Number(env.COLUMNS) || PIPED_WIDTH;
  await print(renderTerminal(report, { width, colour: stdout.isTTY && stdout.hasColors() }));
}

/** Writes to standard error, over any progress bar. */
export function notify(message: string): void {
  const clearLine = process.stderr.isTTY ? "\r\u001b[K" : "";
  process.stderr.write(`${clearLine}${message.split("\n").map(printable).join("\n")}\n`);
}

export const warn = (message: string): void => notify(`Warning: ${message}`);
