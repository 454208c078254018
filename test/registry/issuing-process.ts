// Issues one small file after another until it is killed, and prints each acknowledgement.
import { writeSync } from "node:fs";
import { Registry } from "../../src/registry/index.js";

const [dir, out, issuer, prefix, template] = process.argv.slice(2);
const registry = await Registry.open(dir);
writeSync(1, "open\n");
for (let file = 0; ; file++) {
  const doses = [0, 1, 2].map((row) => ({
    ...JSON.parse(template),
    person_id: `${prefix}-${file}-${row}`,
  }));
  await registry.issue(issuer, doses, { out, images: false });
  writeSync(1, `${file}\n`);
}
