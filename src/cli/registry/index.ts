// Only the flags are declared here. The registry itself loads when one of its commands is run.
import type { Command } from "commander";
import { addExamples, addFormatOption, wholeNumber } from "../flags.js";
import { addAuthorityCommands } from "./authority-commands.js";
import { addClinicCommands } from "./clinic-commands.js";
import { addPublicCommands } from "./public-commands.js";

export function registerRegistry(program: Command): void {
  const registry = program
    .command("registry")
    .summary("issue and check vaccination cards, on a ledger that anyone can audit")
    .description(
      "A health authority admits clinics, clinics record doses, people hold a card, " +
        "and venues check it, offline too.",
    )
    .option("--dir <folder>", 'the registry\'s folder (default: "registry")')
    .option("--rpc <url>", "an Ethereum JSON-RPC node; `init` saves it")
    .option(
      "--wait <seconds>",
      "how long to wait for another process or the network (default: 30)",
      wholeNumber("--wait", 1, 86_400),
    );
  addFormatOption(registry, ["table", "json"]);
  registry.configureHelp({ ...program.configureHelp(), showGlobalOptions: true });
  addAuthorityCommands(registry.commandsGroup("For the authority:"));
  addClinicCommands(registry.commandsGroup("For a clinic:"));
  addPublicCommands(registry.commandsGroup("For anyone:"));
  addExamples(registry, [
    "vaxsim registry demo",
    "vaxsim registry init",
    'vaxsim registry issuer add --name "Town Clinic" --url https://clinic.example',
    "vaxsim registry issue doses.csv --issuer https://clinic.example --out cards",
    "vaxsim registry verify cards/1001.smart-health-card",
  ]);
}
