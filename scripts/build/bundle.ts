import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build as esbuild } from "esbuild";

const LIBRARY_ENTRIES: Record<string, string> = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  registry: "src/registry/index.ts",
  verifier: "src/registry/verifier.ts",
};
const PROGRAM_ENTRIES: Record<string, string> = {
  cli: "src/cli/main.ts",
  worker: "src/node/worker.ts",
};

/** Every command loads these, and as hundreds of small files they would double its start-up. */
const INLINED_IN_PROGRAMS: string[] = [
  "zod",
  "yaml",
  "commander",
  "d3-random",
  "fastest-levenshtein",
  "get-east-asian-width",
];

function licenceOf(name: string): string {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry)) ?? "LICENSE";
  return readFileSync(`${folder}/${file}`, "utf8");
}

export async function build(): Promise<void> {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as {
    dependencies: Record<string, string>;
  };
  const packages = Object.keys(dependencies);
  // Chunks stand beside the entries, so `new URL("./worker.js", import.meta.url)` holds in each.
  const shared = {
    bundle: true,
    splitting: true,
    format: "esm",
    target: "node20",
    outdir: "dist",
  } as const;
  rmSync("dist", { recursive: true, force: true });
  await Promise.all([
    esbuild({
      ...shared,
      entryPoints: LIBRARY_ENTRIES,
      platform: "node",
      external: packages,
      chunkNames: "library-[name]-[hash]",
    }),
    esbuild({
      ...shared,
      entryPoints: PROGRAM_ENTRIES,
      platform: "node",
      external: packages.filter((name) => !INLINED_IN_PROGRAMS.includes(name)),
      chunkNames: "program-[name]-[hash]",
      // The inlined CommonJS packages call `require` for Node's own modules.
      banner: {
        js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
      },
    }),
  ]);
  chmodSync("dist/cli.js", 0o755);
  const notices = INLINED_IN_PROGRAMS.map((name) => `${name}\n\n${licenceOf(name)}`);
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
}
