#!/usr/bin/env node
import { Command, CommanderError, Help, type Option } from "commander";
import { InputError, RunError } from "../model/errors.js";
import { VERSION } from "../model/package.generated.js";
import { COMMANDS } from "./commands/index.js";
import { notify } from "./console.js";
import { addExamples } from "./flags.js";
import { Interrupted } from "./interrupt.js";
import { throwUsageErrors } from "./usage-errors.js";

const FAILED = 1;
const BAD_INPUT = 2;

/** A command's own flags lead its help, though the shared ones are added before them. */
function ownFlagsFirst<Item extends Command | Option>(
  items: Item[],
  visible: Item[],
  groupOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = [...new Help().groupItems(items, visible, groupOf)];
  return new Map(groups.sort(([a], [b]) => Number(b === "Options:") - Number(a === "Options:")));
}

function createProgram(): Command {
  const program = new Command("vaxsim")
    .description("Which vaccination rollout saves the most lives, and how sure can we be?")
    .version(VERSION, "-V, --version", "print the version")
    .helpOption("-h, --help", "explain this command")
    .helpCommand("help [command]", "explain a command")
    .configureHelp({ subcommandTerm: (command) => command.name(), groupItems: ownFlagsFirst });
  for (const register of COMMANDS) register(program);
  return addExamples(throwUsageErrors(program), [
    "vaxsim run certificates",
    "vaxsim sweep seird-v --vary coverage=0:1:101 --vary efficacy=0:1:101 --out results",
    "vaxsim init my-study.yaml --model two-dose",
    "vaxsim run --help",
  ]);
}

/** Says what went wrong, and gives the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) {
    notify(error.message);
    return error.exitCode;
  }
  notify(`Error: ${error instanceof Error ? error.message : String(error)}`);
  if (error instanceof InputError) return BAD_INPUT;
  // The system's errors, such as a full disk, say enough by themselves.
  if (error instanceof RunError || (error instanceof Error && "syscall" in error)) return FAILED;
  if (process.env.VAXSIM_DEBUG) console.error(error);
  else notify("This is a fault in vaxsim. Set VAXSIM_DEBUG=1 to see the details to report.");
  return FAILED;
}

// A reader that stops early, as `head` does, is no failure: later output is dropped.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(explain(error));
});
process.stderr.on("error", () => undefined);
process.on("uncaughtException", (error) => process.exit(explain(error)));

async function main(): Promise<void> {
  const program = createProgram();
  if (process.argv.length > 2) await program.parseAsync();
  else program.outputHelp();
}

main().catch((error: unknown) => {
  process.exitCode = explain(error);
});
