import type { Command } from "commander";
import { InputError, quote } from "../../model/errors.js";
import { collect, parseNumber, wholeNumber } from "../flags.js";
import { does, subcommand } from "./define.js";

const numberBetween =
  (flag: string, least: number, most: number) =>
  (text: string): number => {
    const value = parseNumber(text, flag);
    if (value >= least && value <= most) return value;
    const fix = `Give a number from ${least} to ${most}${most === 1 ? ", or a percentage like 50%" : ""}.`;
    throw new InputError(`${quote(text)} cannot be used.`, fix, { file: flag });
  };

function addDrillOptions(drill: Command): Command {
  const number = (usage: string, about: string, range: [number, number], usual: number): Command =>
    drill.option(usage, about, numberBetween(usage.split(" ")[0], ...range), usual);
  drill.option(
    "--mix <kind=weight,…>",
    "how common forged, altered, expired, revoked and borrowed cards are (default: all alike)",
    collect,
  );
  number("--id-check <share>", "the share of visitors asked for identity", [0, 1], 0.5);
  number("--snapshot-age <hours>", "the age of the venue's snapshot", [0, 2400], 24);
  number("--revoked-within <days>", "revocations are spread over this long", [0.1, 100], 10);
  number("--concealment-caught <share>", "for the model; not measured here", [0, 1], 0);
  return drill
    .option("--cards <count>", "cards of each kind", wholeNumber("--cards", 1, 20_000), 200)
    .option("--set <name=value>", "change a parameter of the model (repeats)", collect);
}

export function addPublicCommands(registry: Command): void {
  does(
    subcommand(
      registry,
      "verify <card...>",
      "check a card, and exit with 1 unless it is valid",
      "A card is a card file, a JWS, shc:/ text, a PNG or JPEG of a QR code, or - for standard input.",
    )
      .option("--at <date>", "judge it at the end of this day in UTC, or at this time")
      .option("--snapshot <file>", "check offline, against this snapshot")
      .option("--authority <key>", "the key that signs snapshots; the folder remembers it"),
    async () => (await import("./verify-action.js")).verify,
  );
  does(
    subcommand(registry, "mirror", "copy the ledger, which holds nothing personal")
      .requiredOption("--out <folder>", "a new folder, or an earlier mirror to continue")
      .option("--contract <address>", "with --rpc: copy from a network, with no registry folder"),
    async () => (await import("./audit-actions.js")).mirror,
  );
  does(
    subcommand(
      registry,
      "audit",
      "execute the ledger again, and name what has been altered",
      "--dir names a registry or a mirror.",
    )
      .option("--head <head>", "a head, or a mirror, saved earlier: the ledger must continue it")
      .option("--receipt <file>", "also prove this receipt"),
    async () => (await import("./audit-actions.js")).audit,
  );
  does(
    subcommand(
      registry,
      "demo",
      "walk through it all with made-up people",
      "--dir keeps the result.",
    ),
    async () => (await import("./demo-action.js")).demo,
  );
  does(
    addDrillOptions(
      subcommand(
        registry,
        "drill",
        "present false cards to the verifier, and estimate the deaths averted",
        "It makes up a registry of its own, and leaves yours alone.",
      ),
    ),
    async () => (await import("./drill-action.js")).drill,
  );
}
