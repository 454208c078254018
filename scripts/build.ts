// Builds dist/. Name steps to run only those: `npm run build -- models bundle`.
import { fileURLToPath } from "node:url";

type Step = () => Promise<{ build: () => Promise<void> | void }>;

// Loaded one at a time, since later steps import what earlier ones generate.
const STEPS: Record<string, Step> = {
  models: () => import("./build/models.js"),
  contract: () => import("./build/contract.js"),
  bundle: () => import("./build/bundle.js"),
  schema: () => import("./build/schema.js"),
  web: () => import("./build/web.js"),
  types: () => import("./build/types.js"),
};

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const asked: string[] = process.argv.slice(2);
const unknown: string | undefined = asked.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) throw new Error(`No step "${unknown}". Steps: ${Object.keys(STEPS).join(", ")}.`);
for (const [name, load] of Object.entries(STEPS)) {
  if (asked.length === 0 || asked.includes(name)) await (await load()).build();
}
