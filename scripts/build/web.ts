import { resolve } from "node:path";
import { build as vite } from "vite";

const ENTRIES: string[] = [
  "src/web/index.html",
  "src/web/venue/index.html",
  "src/web/venue/offline-worker.ts",
];

/** Builds the browser app. Its addresses are relative, so it works from any folder of any host. */
export async function build(): Promise<void> {
  await vite({
    configFile: false,
    root: "src/web",
    base: "./",
    cacheDir: resolve(".cache/vite"),
    logLevel: "warn",
    worker: { format: "es" },
    build: {
      outDir: resolve("dist/web"),
      emptyOutDir: true,
      target: "es2023",
      // The pages' content security policy allows no fonts or scripts in data: addresses.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      modulePreload: { polyfill: false },
      license: { fileName: "third-party-licenses.md" },
      rolldownOptions: {
        checks: { pluginTimings: false },
        input: ENTRIES.map((entry) => resolve(entry)),
        output: {
          // A service worker needs a fixed address, in the folder that it looks after.
          entryFileNames: ({ name }) =>
            name === "offline-worker" ? "venue/[name].js" : "assets/[name]-[hash].js",
        },
      },
    },
  });
}
