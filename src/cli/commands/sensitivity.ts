import type { Command } from "commander";
import { warn } from "../console.js";
import { collect, decimalNumber } from "../flags.js";
import { simulate, simulatingCommand } from "../harness.js";
import { parseRange } from "../ranges.js";

interface SensitivityFlags {
  vary: string[];
  outcome?: string;
  samples?: number;
}

export function registerSensitivity(program: Command): void {
  const command = simulatingCommand(program, "sensitivity", {
    summary: "find which parameters matter most for an outcome",
    description:
      "Splits the variance of an outcome among the varied parameters: Sobol's first-order and " +
      "total indices, with 95% intervals. It takes the first scenario; --scenario picks another.",
    examples: [
      "vaxsim sensitivity seird-v --vary coverage=0.3:0.9 --vary efficacy=0.5:0.95 --vary beta=0.6:0.9 --outcome deaths",
    ],
  })
    .requiredOption("--vary <name=low:high>", "a parameter and its range (repeats)", collect)
    .option("--outcome <name>", "the outcome to explain (default: the study's first)")
    .option(
      "--samples <count>",
      "more narrow the intervals (default: 4096, or 256 with replicates)",
      decimalNumber("--samples"),
    );
  command.action(() => {
    const { outcome, samples, ...flags } = command.opts<SensitivityFlags>();
    const vary = flags.vary.map((text) => parseRange(text, "--vary"));
    return simulate(command, async (study, context) => {
      const [{ sensitivity }, { sensitivityCsvRows, sensitivityReport }] = await Promise.all([
        import("../../analysis/sensitivity/sensitivity.js"),
        import("../../report/views/sensitivity.js"),
      ]);
      const result = await sensitivity(study, { vary, outcome, samples }, context);
      result.warnings.forEach(warn);
      return {
        report: sensitivityReport(study, result),
        json: result,
        csv: sensitivityCsvRows(result),
      };
    });
  });
}
