// Runs every bench/*.bench.ts, or those named: `npm run bench -- sweep startup`.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import type { Figure } from "./measure.js";

const asked: string[] = process.argv.slice(2);
const names: string[] = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".bench.ts"))
  .map((file) => file.replace(".bench.ts", ""));
const unknown: string | undefined = asked.find((name) => !names.includes(name));
if (unknown) throw new Error(`No benchmark "${unknown}". Benchmarks: ${names.join(", ")}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : names) {
  console.log(`\n${name}`);
  const { measure } = (await import(`./${name}.bench.js`)) as { measure: () => Promise<Figure[]> };
  for (const { what, value, target } of await measure()) {
    const verdict = target ? `  (target ${target.text}: ${target.met ? "met" : "MISSED"})` : "";
    console.log(`  ${what}: ${value}${verdict}`);
    if (target && !target.met) process.exitCode = 1;
  }
}
