import { networkEngine, networkSecondsPerRun } from "../engines/network/engine.js";
import { odeEngine, odeSecondsPerRun } from "../engines/ode/engine.js";
import type { Engine } from "../engines/system/engine.js";
import type { EngineName, Study } from "../model/study.js";

interface EngineEntry {
  prepare: Engine;
  /** A rough guess, which depends on the study alone. */
  secondsPerRun(study: Study): number;
}

export const ENGINES = {
  ode: { prepare: odeEngine, secondsPerRun: odeSecondsPerRun },
  network: { prepare: networkEngine, secondsPerRun: networkSecondsPerRun },
} as Record<EngineName, EngineEntry>;
