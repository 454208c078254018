import type { Study } from "../../model/study.js";
import type { Engine } from "../system/engine.js";

export const odeEngine: Engine = () => {
  throw new Error("The solver is not built.");
};
export const odeSecondsPerRun = (study: Study): number => study.days * 1e-7;
