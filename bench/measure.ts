import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** One line of a benchmark's output. */
export interface Figure {
  what: string;
  value: string;
  target?: { text: string; met: boolean };
}

export const pathInProject = (path: string): string =>
  fileURLToPath(new URL(`../${path}`, import.meta.url));

export const CLI: string = pathInProject("dist/cli.js");

/** The shortest of several timings, in seconds: other load only ever adds time. */
export async function bestSeconds(repeats: number, work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/** Runs Node with its output thrown away, and gives the process's peak resident memory in MB. */
export function peakMegabytes(nodeArguments: string[]): number {
  const report = `process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(report)}`, ...nodeArguments],
    { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  return (
    Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map((match) => Number(match[1]))) / 1024
  );
}

/** Compiles bench/peers/SOURCE at full optimisation and gives the program's path. */
export function compilePeer(source: string, debianPackage: string, flags: string[] = []): string {
  mkdirSync(pathInProject("bench/build"), { recursive: true });
  const program = pathInProject(`bench/build/${source.replace(/\.\w+$/, "")}`);
  const compiler = source.endsWith(".c") ? "gcc" : "g++";
  const input = pathInProject(`bench/peers/${source}`);
  try {
    execFileSync(compiler, ["-O3", "-march=native", input, "-o", program, ...flags]);
  } catch (cause) {
    throw new Error(`Cannot build ${source}. Try: apt-get install g++ ${debianPackage}`, { cause });
  }
  return program;
}
