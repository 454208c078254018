import type { Command } from "commander";
import { csvText } from "../../report/csv.js";
import { simulate, simulatingCommand } from "../harness.js";

export function registerRun(program: Command): void {
  const command = simulatingCommand(program, "run", {
    summary: "run a study's scenarios and compare them",
    description:
      "Runs each scenario, and says what it averts compared with the first. " +
      "The JSON and CSV forms also hold every series, day by day.",
    examples: [
      "vaxsim run certificates",
      "vaxsim run certificates --set mask_share=90% --days 200",
      "vaxsim run two-dose --engine stochastic --replicates 500 --seed 1",
      "vaxsim run my-study.yaml --out results",
    ],
  });
  command.action(() =>
    simulate(command, async (study, context, destination) => {
      const [{ runStudy }, { runReport }, { outcomeCsvRows, runCsvRows }] = await Promise.all([
        import("../../study/run-study.js"),
        import("../../report/views/run.js"),
        import("../../report/views/run/csv.js"),
      ]);
      const result = await runStudy(study, {}, context);
      return {
        report: destination.wantsReport ? runReport(study, result) : undefined,
        json: result,
        csv: runCsvRows(result),
        files: { "outcomes.csv": csvText(outcomeCsvRows(result)) },
      };
    }),
  );
}
