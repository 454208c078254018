import { uniformAt } from "../engines/random/hash.js";
import { RandomStream } from "../engines/random/stream.js";
import { sample } from "../model/distribution.js";
import type { Input, System } from "../model/system/system.js";
import type { Batch } from "./batch.js";

/** Each run's inputs: the varied values, then the draws that belong to its replicate. */
export function inputsOf(
  system: System,
  { values, replicates }: Pick<Batch, "values" | "replicates">,
): Float64Array {
  const width = system.inputs.length;
  const varied = system.inputs.filter(({ distribution }) => !distribution).length;
  if (varied === width) return values;
  const inputs = new Float64Array(replicates.length * width);
  for (const [run, replicate] of replicates.entries()) {
    inputs.set(values.subarray(run * varied, (run + 1) * varied), run * width);
    for (let index = varied; index < width; index++)
      inputs[run * width + index] = draw(system, system.inputs[index], replicate);
  }
  return inputs;
}

/** It depends on the seed, the name and the replicate alone, so every scenario gets the same. */
function draw({ study }: System, { name, distribution }: Input, replicate: number): number {
  if (!distribution) throw new Error(`${name} is not drawn.`);
  if (distribution.shape === "draws")
    return sample(distribution, () => uniformAt(study.seed, replicate, "joint draws"));
  const {
    min = -Infinity,
    max = Infinity,
    whole,
  } = study.parameters.find((one) => one.name === name) ?? {};
  const stream = new RandomStream(study.seed, replicate, "parameter", name);
  // A study is refused unless most of each distribution is in range, so this soon ends.
  for (;;) {
    const value = sample(distribution, () => stream.uniform());
    if (value >= min && value <= max) return whole ? Math.round(value) : value;
  }
}
