import { printable } from "../report/format.js";
import type { Report } from "../report/report.js";

const PIPED_WIDTH = 100;

/** Writes to standard output, waits for a slow reader, and says whether there still is one. */
export function tryPrint(content: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(content, (error) => resolve(!error)));
}

export async function print(content: string | Uint8Array): Promise<void> {
  await tryPrint(content);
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
