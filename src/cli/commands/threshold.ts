import type { Command } from "commander";
import { warn } from "../console.js";
import { collect, decimalNumber } from "../flags.js";
import { simulate, simulatingCommand } from "../harness.js";
import { parseGrid, parseRange } from "../ranges.js";

interface ThresholdFlags {
  find: string;
  goal: string[];
  vary?: string[];
  probability?: number;
}

export function registerThreshold(program: Command): void {
  const command = simulatingCommand(program, "threshold", {
    summary: "find how much of something is enough to meet a goal",
    description:
      "Solves, in each scenario, for the value of a parameter at which a goal starts or stops " +
      "holding. With --vary it traces the whole boundary, and draws it over a heat map.",
    examples: [
      'vaxsim threshold seird-v --set efficacy=90% --find coverage=0:1 --goal "deaths <= 2050"',
      'vaxsim threshold seird-v --find coverage=0:1 --goal "deaths <= 5% of worst" --vary efficacy=0:1:21 --out map',
    ],
  })
    .requiredOption("--find <name=low:high>", "the parameter to solve for, and where to look")
    .requiredOption(
      "--goal <goal>",
      '"deaths <= 2050" or "deaths <= 5% of worst" (repeats; all must hold)',
      collect,
    )
    .option("--vary <name=values>", "solve at each of these: 0:1:21 or 0.4,0.6 (repeats)", collect)
    .option(
      "--probability <share>",
      "with replicates, the share of them that must meet the goal (default: 90%)",
      decimalNumber("--probability"),
    );
  command.action(() => {
    const flags = command.opts<ThresholdFlags>();
    const find = parseRange(flags.find, "--find");
    return simulate(command, async (study, context) => {
      const options = {
        find,
        goal: flags.goal.join(" and "),
        vary: flags.vary?.map((text) => parseGrid(text, "--vary", study.parameters)),
        probability: flags.probability,
      };
      const [{ threshold }, { thresholdCsvRows, thresholdReport }] = await Promise.all([
        import("../../analysis/threshold/threshold.js"),
        import("../../report/views/threshold.js"),
      ]);
      const result = await threshold(study, options, context);
      result.warnings.forEach(warn);
      return {
        report: thresholdReport(study, result),
        json: result,
        csv: thresholdCsvRows(result),
      };
    });
  });
}
