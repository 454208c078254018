import { totalmem } from "node:os";
import { allowMemory } from "../engines/network/memory.js";

/** Tells this thread's engines how much memory the machine, or its container, has. */
export function allowMachineMemory(): void {
  allowMemory(Math.min(totalmem(), process.constrainedMemory() || Infinity));
}
