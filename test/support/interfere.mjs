// Loaded into a command under test, to stop it at an exact moment however busy the machine is.
//   KILL_AT=n         kill -9 at its n-th change to the disk, in the middle of it if it is a batch
//   COUNT_IN=file     write there how many changes it made
//   HOLD_WHILE=file   after saving two batches, stand still for as long as the file exists
import { Buffer } from "node:buffer";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import process from "node:process";

const { KILL_AT, COUNT_IN, HOLD_WHILE } = process.env;
const CHANGES = [
  "writevSync",
  "writeFileSync",
  "ftruncateSync",
  "renameSync",
  "rmSync",
  "mkdirSync",
  "rmdirSync",
];
let [changes, batches] = [0, 0];

for (const name of CHANGES) {
  const original = fs[name];
  fs[name] = (...args) => {
    const isBatch = name === "writevSync";
    if (++changes === Number(KILL_AT)) {
      if (isBatch) original(args[0], [Buffer.concat(args[1]).subarray(0, -1 - changes)]);
      process.kill(process.pid, "SIGKILL");
    }
    const result = original(...args);
    if (isBatch && ++batches === 2 && HOLD_WHILE) {
      fs.closeSync(fs.openSync(`${HOLD_WHILE}-by-${process.pid}`, "w"));
      while (fs.existsSync(HOLD_WHILE))
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    return result;
  };
}
syncBuiltinESMExports();
if (COUNT_IN) process.on("exit", () => fs.writeFileSync(COUNT_IN, String(changes)));
