import { Document, isScalar, visit } from "yaml";
import type { Study } from "../model/study.js";

/** The study as one file, with its model and data written in. */
export function studyYaml({ source }: Pick<Study, "source">): string {
  const document = new Document(source.file, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && typeof item.value !== "string");
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
