// The flags that say where work is done and where its results are saved.
import type { Command } from "commander";

export function addExecutionOptions(command: Command): Command {
  return command.option("--out <folder>", "save CSV, JSON, charts and report.html there");
}
