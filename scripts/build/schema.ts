import { mkdirSync, writeFileSync } from "node:fs";
import * as z from "zod";
import { studyFile } from "../../src/model/schema/study-file.js";

export function build(): void {
  const schema = z.toJSONSchema(studyFile, { io: "input", reused: "ref", target: "draft-7" });
  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/schema.json", JSON.stringify({ title: "vaxsim study", ...schema }, null, 1));
}
