import type { Command } from "commander";
import type { Shard } from "../../node/results/shards.js";
import { addWorkersOption, parseShard } from "../execution-flags.js";
import { addExamples, addFormatOption, type Format } from "../flags.js";

export function registerMerge(program: Command): void {
  const merge = program
    .command("merge")
    .summary("put together the shards of a long study")
    .description(
      "Prints and saves what the command would have, had it run whole. It needs only the folder, " +
        "names any shard that is missing, and computes damaged batches again.",
    )
    .argument("<folder>", "the --out of the shards");
  addExamples(addFormatOption(addWorkersOption(merge)), [
    "vaxsim sweep seird-v --vary coverage=0:1:1001 --out results --shard 1/2",
    "vaxsim sweep seird-v --vary coverage=0:1:1001 --out results --shard 2/2",
    "vaxsim merge results",
  ]).action(async (folder: string, flags: { format: Format; workers?: number }) => {
    const { replay } = await import("../replay.js");
    await replay(program, folder, { kind: "merge" }, flags);
  });

  // What --slurm submits. It reads the saved study, so files edited while it waits do not matter.
  addWorkersOption(program.command("slurm-task", { hidden: true }))
    .argument("<folder>")
    .requiredOption("--shard <i/n>", "this task's share", parseShard)
    .action(async (folder: string, flags: { shard: Shard; workers?: number }) => {
      const { replay } = await import("../replay.js");
      await replay(
        program,
        folder,
        { kind: "shard", shard: flags.shard, isSlurmTask: true },
        flags,
      );
    });
}
