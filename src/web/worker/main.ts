import "../venue/no-eval.js";
import { expose } from "comlink";
import { carryErrorsWhole } from "./errors-between-threads.js";
import { tasks } from "./tasks.js";

carryErrorsWhole();
expose(tasks);
