// The library. Whatever it exports stays for good, so the list is short.
export { fit } from "./analysis/fit/fit.js";
export { fittedStudy } from "./analysis/fit/fitted-study.js";
export { optimize } from "./analysis/optimize.js";
export { sensitivity } from "./analysis/sensitivity/sensitivity.js";
export { threshold } from "./analysis/threshold/threshold.js";
export { sweep } from "./analysis/sweep.js";
export { loadStudy } from "./data/load-study.js";
export { memoryFiles } from "./data/memory-files.js";
export { InputError, RunError } from "./model/errors.js";
export { runStudy } from "./study/run-study.js";

export type { FitOptions, FitResult } from "./analysis/fit/fit.js";
export type { OptimizeOptions, OptimizeResult } from "./analysis/optimize.js";
export type { SensitivityOptions, SensitivityResult } from "./analysis/sensitivity/sensitivity.js";
export type { ThresholdOptions, ThresholdResult } from "./analysis/threshold/threshold.js";
export type { SweepAxis, SweepResult } from "./analysis/sweep.js";
export type { StudyFile } from "./model/schema/study-file.js";
export type { Overrides, Study } from "./model/study.js";
export type { RunContext } from "./study/batch.js";
export type { Estimate, RunResult } from "./study/result.js";
export type { RunOptions } from "./study/run-study.js";
