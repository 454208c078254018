import type { ScenarioFile } from "../../model/schema/study-file.js";
import type { StudyText } from "../state/study-text.js";
import type { Outline } from "../worker/outline.js";

/**
 * The path of the scenario at `index`. A study's scenarios replace its model's, so before the first
 * change to one of the model's they are all written into the text.
 */
export function scenarioPath(text: StudyText, outline: Outline, index: number): string[] {
  if (!text.has("scenarios") || text.keys(["scenarios"]).length === 0) {
    for (const { name, changes } of outline.scenarios) text.set(["scenarios", name], changes);
  }
  if (text.has("baseline")) {
    // From here on the order says which is the baseline, so renaming or removing it is safe.
    text.moveFirst(["scenarios", outline.scenarios[0].name]);
    text.remove(["baseline"]);
  }
  // The outline lags behind the text for a moment after a scenario is renamed.
  const names = text.keys(["scenarios"]);
  const { name } = outline.scenarios[index];
  return ["scenarios", names.includes(name) ? name : names[index]];
}

/** Adds a scenario under `stem`, or a numbered name if that is taken, and gives the name. */
export function addScenario(
  text: StudyText,
  outline: Outline,
  changes: ScenarioFile,
  stem: string,
): string {
  scenarioPath(text, outline, 0);
  const names = text.keys(["scenarios"]);
  let name = stem;
  for (let number = 2; names.includes(name); number++) name = `${stem}-${number}`;
  text.set(["scenarios", name], changes);
  return name;
}
