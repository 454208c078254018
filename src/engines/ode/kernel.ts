import { StepperEmitter } from "./emit-stepper.js";
import type { Equations } from "./equations.js";
import { layOut, type Layout } from "./layout.js";
import { Assembly } from "./wasm/assembly.js";

const MOST_KEPT = 16;

interface Exports {
  memory: WebAssembly.Memory;
  /** Tries up to `steps` steps, until every lane is at its limit. */
  advance(steps: number): void;
  /** Records a row in the lanes whose time is their next day. */
  recordNow(): void;
  /** Takes addresses in bytes. */
  derive(from: number, to: number): void;
}

/** A compiled solver. Lane `lane` of a slot is `heap[slot * lanes + lane]`. */
export interface Kernel extends Exports {
  lanes: number;
  layout: Layout;
  heap: Float64Array;
}

/** By their code. Values are no part of it, so a changed parameter finds its module already tuned. */
const modules = new Map<string, WebAssembly.Module>();

export function compileKernel(equations: Equations, lanes: number): Kernel {
  const assembly = new Assembly(lanes);
  const layout = layOut(assembly, equations);
  new StepperEmitter(assembly, layout, equations).emit();
  const instance = new WebAssembly.Instance(moduleOf(assembly.encode()), {
    Math: Math as unknown as WebAssembly.ModuleImports,
  });
  const exports = instance.exports as unknown as Exports;
  const heap = new Float64Array(exports.memory.buffer);
  for (const [value, slot] of assembly.constants)
    heap.fill(value, slot * lanes, (slot + 1) * lanes);
  return { ...exports, lanes, layout, heap };
}

function moduleOf(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  let key = "";
  for (let at = 0; at < bytes.length; at += 4096)
    key += String.fromCharCode.apply(null, bytes.subarray(at, at + 4096) as unknown as number[]);
  const module = modules.get(key) ?? new WebAssembly.Module(bytes);
  modules.delete(key);
  modules.set(key, module);
  if (modules.size > MOST_KEPT) modules.delete(modules.keys().next().value ?? key);
  return module;
}
