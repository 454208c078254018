import { parentPort } from "node:worker_threads";
import { runBatch } from "../study/run-batch.js";
import { allowMachineMemory } from "./machine.js";
import { serveBatches } from "./worker-messages.js";

allowMachineMemory();
if (parentPort) serveBatches(parentPort, runBatch);
