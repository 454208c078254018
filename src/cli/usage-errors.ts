// Commander's complaints about a command line, put as the others are: the cause, then the fix.
import { existsSync } from "node:fs";
import type { Command, CommanderError, Option } from "commander";
import { InputError, quote } from "../model/errors.js";
import { suggest } from "../model/suggest.js";

/** What other tools call our flags. */
const FOREIGN_FLAGS: ReadonlyMap<string, string> = new Map([
  ["-o", "--out"],
  ["-v", "--version"],
  ["--output", "--out"],
  ["--json", "--format json"],
  ["--csv", "--format csv"],
  ["--runs", "--replicates"],
  ["--threads", "--workers"],
  ["--outcome", "--minimize"],
]);

const pathOf = (command: Command): string =>
  command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name();

const seeHelp = (command: Command): string => `See \`${pathOf(command)} --help\`.`;

const flagsOf = (command: Command): string[] =>
  command
    .createHelp()
    .visibleOptions(command)
    .flatMap(({ long }) => long ?? []);

const subcommandsOf = (command: Command): Command[] =>
  command.createHelp().visibleCommands(command);

function unknownFlag(command: Command, word: string, guess?: string): InputError {
  const [flag] = word.split("=");
  const flags = flagsOf(command);
  const foreign = FOREIGN_FLAGS.get(flag);
  const owners = subcommandsOf(command.parent ?? command)
    .filter((other) => flagsOf(other).includes(flag))
    .map((other) => other.name());
  const refuse = (fix: string): InputError =>
    new InputError(`\`${pathOf(command)}\` has no flag ${quote(flag)}.`, fix);
  if (foreign && flags.includes(foreign.split(" ")[0])) return refuse(`Write ${foreign}.`);
  if (owners.length > 0 && !command.parent) return refuse("Put it after the command's name.");
  if (owners.length > 0) return refuse(`These commands have it: ${owners.join(", ")}.`);
  if (guess) return refuse(guess);
  const setting = flags.includes("--set") ? "A parameter is changed with --set name=value. " : "";
  return refuse(setting + seeHelp(command));
}

function unknownCommand(command: Command): InputError {
  const [word] = command.args;
  const names = subcommandsOf(command).map((each) => each.name());
  const isStudy = !command.parent && /\.(ya?ml|json)$/i.test(word) && existsSync(word);
  const fix = isStudy ? `To run that study, write: vaxsim run ${word}` : suggest(word, names);
  return new InputError(`There is no command ${quote(word)}.`, fix);
}

function strayWord(command: Command): InputError {
  const word = command.args[command.registeredArguments.length];
  const fix = /^[^=]+=./.test(word)
    ? "Repeat the flag before each name=value."
    : /\.ya?ml$/i.test(word) && existsSync(word)
      ? "Give one study at a time. To compare rollouts, make them scenarios of one study."
      : "Put quotes round a value that has spaces, and give each value its own flag.";
  return new InputError(`${quote(word)} is one word too many for \`${pathOf(command)}\`.`, fix);
}

function usageError(command: Command, { code, message }: CommanderError): InputError {
  const [, named = ""] = /'(.*)'/.exec(message) ?? [];
  const option: Option | undefined = command.options.find(({ flags }) => flags === named);
  const argument = command.registeredArguments.find((each) => each.name() === named);
  if (code === "commander.unknownOption")
    return unknownFlag(command, named, /Did you mean .*\?/.exec(message)?.[0]);
  if (code === "commander.unknownCommand") return unknownCommand(command);
  if (option && code === "commander.optionMissingArgument")
    return new InputError("Its value is missing.", `Write ${option.flags}.`, { file: option.long });
  if (code === "commander.excessArguments") return strayWord(command);
  const missing = option?.flags ?? (argument && `<${named}>`);
  const problem = missing
    ? `\`${pathOf(command)}\` needs ${missing}: ${(option ?? argument)?.description}.`
    : message
        .replace(/^error: (.)/, (_, first: string) => first.toUpperCase())
        .replace(/\.?$/, ".");
  return new InputError(problem, seeHelp(command));
}

/** Makes `command`, and all under it, throw where commander would print an error and exit. */
export function throwUsageErrors(command: Command): Command {
  command.commands.forEach(throwUsageErrors);
  return command.configureOutput({ outputError: () => undefined }).exitOverride((error) => {
    const showedHelp = error.exitCode === 0 || error.code === "commander.help";
    throw showedHelp ? error : usageError(command, error);
  });
}
