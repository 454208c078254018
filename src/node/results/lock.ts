// Each process announces itself with an empty file and then looks for rivals. Of two that start
// together at least one sees the other, on network file systems too, and even on a full disk.
import { mkdirSync, readFileSync, readlinkSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { errorCode, ifPresent, namesIn, sha256 } from "./disk.js";

export interface Claim {
  /** What the process does in the folder. Letters, digits and "-". */
  role: string;
  /** Which study it works on. */
  tag: string;
}

export interface Holder extends Claim {
  host: string;
  pid: number;
  path: string;
}

export interface Lock {
  release(): void;
}

const HEARTBEAT_MILLISECONDS = 10_000;
/** A process on another machine is taken for dead after this long without a heartbeat. */
export const SILENCE_MINUTES = 2;

/** Empty on systems that do not tell. */
function fromSystem(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

const shortHash = (text: string): string => sha256(text).slice(0, 8);

/** Containers may share a host name and yet number their processes apart. */
const thisMachine = (): string =>
  shortHash(hostname() + fromSystem(() => readlinkSync("/proc/self/ns/pid")));

/** Tells a process from a later one with its number. Undefined once it has ended. */
function incarnation(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return undefined;
  }
  const status = fromSystem(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  if (!status) return "unknown";
  const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
  const [state, startTime] = [fields[0], fields[19]];
  const boot = fromSystem(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8"));
  return state === "Z" ? undefined : shortHash(boot + startTime);
}

/** Gives the lock, or else a living process whose claim `conflicts`. */
export function tryLock(
  folder: string,
  claim: Claim,
  conflicts: (other: Claim) => boolean,
): Lock | Holder {
  const machine = thisMachine();
  const host = hostname().replace(/[^\w.-]/g, "_");
  const fields = [claim.role, claim.tag, host, process.pid, machine, incarnation(process.pid)];
  const own = join(folder, fields.join(","));
  mkdirSync(folder, { recursive: true });
  writeFileSync(own, "");
  // The file server's clock, since machines' own may disagree.
  const now = statSync(own).mtimeMs;

  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    const [role, tag, otherHost, pidText, otherMachine, started] = name.split(",");
    const pid = Number(pidText);
    if (path === own || !(pid > 0) || !conflicts({ role, tag })) continue;
    const alive =
      otherMachine === machine
        ? [started, "unknown"].some((expected) => incarnation(pid) === expected)
        : now - (ifPresent(() => statSync(path).mtimeMs) ?? 0) < SILENCE_MINUTES * 60_000;
    rmSync(alive ? own : path, { force: true });
    if (alive) return { role, tag, host: otherHost, pid, path };
  }

  const heartbeat = setInterval(() => {
    try {
      writeFileSync(own, "");
    } catch {
      // A folder that has gone is reported by the next batch to be saved.
    }
  }, HEARTBEAT_MILLISECONDS).unref();
  return {
    release(): void {
      clearInterval(heartbeat);
      rmSync(own, { force: true });
    },
  };
}
