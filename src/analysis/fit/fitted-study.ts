import { Document, isScalar, visit } from "yaml";
import { described, STUDY_FORMAT, type StudyFile } from "../../model/schema/study-file.js";
import type { Study } from "../../model/study.js";
import type { FitResult } from "./result.js";

const DIGITS = 9;

const HEADING = ` A fitted study, with its model and its data written in.
 Under "parameters" are the best values. The draws under "set" replace them, which gives every
 result its uncertainty; remove those to run the best fit alone.`;

function fittedFile({ source }: Study, { parameters, draws, scenario }: FitResult): StudyFile {
  const file = { format: STUDY_FORMAT, ...structuredClone(source.file) } as const;
  const [own, set] = [{ ...file.parameters }, { ...file.set }];
  for (const [name, { value, range }] of Object.entries(parameters)) {
    const tidy = (exact: number): number =>
      Math.min(Math.max(Number(exact.toPrecision(DIGITS)), range[0]), range[1]);
    own[name] = { ...described(own[name]), value: tidy(value) };
    set[name] = { draws: draws[name].map(tidy) };
    // It would hide the fit. Other scenarios keep their own values, which are what they are for.
    Reflect.deleteProperty(file.scenarios?.[scenario] ?? {}, name);
  }
  return { ...file, parameters: own, set };
}

/** The text of a study file that goes on from a fit, and needs no other file. */
export function fittedStudy(study: Study, result: FitResult): string {
  const document = new Document(fittedFile(study, result), { aliasDuplicateObjects: false });
  document.commentBefore = HEADING;
  // A list of numbers takes one line, not one for each.
  visit(document, {
    Seq: (_, list) =>
      void (list.flow = list.items.every(
        (item) => isScalar(item) && typeof item.value !== "string",
      )),
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
