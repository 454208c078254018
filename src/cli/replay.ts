// Runs again the command that a folder's batches were computed for, without its input files.
import type { Command } from "commander";
import { InputError } from "../model/errors.js";
import { VERSION } from "../model/package.generated.js";
import { onDisk } from "../node/results/disk.js";
import { commandText } from "../node/results/manifest.js";
import { requirePlan, requireSavedStudy } from "../node/results/plan.js";
import type { Division } from "../node/results/saved-run.js";
import { checkShardsFinished } from "../node/results/shards.js";
import { DIVISIBLE } from "./execution-flags.js";
import { replays } from "./session.js";

export async function replay(
  program: Command,
  folder: string,
  division: Division,
  { format = "table", workers }: { format?: string; workers?: number },
): Promise<void> {
  const origin = onDisk(folder, () => requirePlan(folder));
  if (origin.vaxsim !== VERSION) {
    throw new InputError(
      `These batches are from vaxsim ${origin.vaxsim}, and this is ${VERSION}.`,
      "Use that version, or compute them again with this one.",
      { file: folder },
    );
  }
  if (division.kind === "merge") onDisk(folder, () => checkShardsFinished(folder, origin));
  const [name, ...words] = origin.command;
  const command = program.commands.find((each) => each.name() === name);
  if (!command || !DIVISIBLE.includes(name)) {
    const problem = `"${commandText(origin)}" is not a command that has shards.`;
    throw new InputError(problem, "Compute the shards again.", { file: folder });
  }
  const study = origin.study_sha256 === undefined ? undefined : requireSavedStudy(folder, origin);
  replays.set(command, { folder, origin, study, division });
  const flags = [
    "--out",
    folder,
    "--format",
    format,
    ...(workers ? ["--workers", `${workers}`] : []),
  ];
  await command.parseAsync([...flags, ...words], { from: "user" });
}
