import { realpath } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { ClassicLevel } from "classic-level";
import { RunError } from "../../data/errors.js";
import { dig } from "../read-json.js";
import type { Change, Store } from "../store.js";

const RETRY_MILLISECONDS = 100;
/** Sorts after every other character. */
const LAST = "\u{10ffff}";

/** A failed second open in one process would release the first one's lock, so none is tried. */
const openHere = new Set<string>();

const rangeOf = (prefix: string): { gte: string; lt: string } => ({
  gte: prefix,
  lt: prefix + LAST,
});

const unreadable = (path: string, error: unknown): RunError =>
  new RunError(`${path} cannot be read (${String(dig(error, "cause") ?? error)}).`);

/** LevelDB, which one process at a time may open. */
export class Database implements Store {
  private constructor(
    private readonly level: ClassicLevel,
    private readonly path: string,
  ) {}

  /** Opens the database in a folder that exists, waiting up to `waitSeconds` for its lock. */
  static async open(folder: string, waitSeconds: number, create = false): Promise<Database> {
    const deadline = performance.now() + 1000 * waitSeconds;
    const path = await realpath(folder).catch(() => {
      throw new RunError(`${folder} is missing. Restore the registry from a backup.`);
    });
    for (;;) {
      const database = openHere.has(path) ? undefined : await Database.tryOpen(path, create);
      if (database) return database;
      if (performance.now() >= deadline) {
        throw new RunError(`Another process is using ${folder}. Try again when it has finished.`);
      }
      await sleep(RETRY_MILLISECONDS);
    }
  }

  private static async tryOpen(path: string, create: boolean): Promise<Database | undefined> {
    openHere.add(path);
    // Signatures and hashes don't compress, and plain files let anyone confirm an erasure.
    const level = new ClassicLevel(path, { compression: false, createIfMissing: create });
    try {
      await level.open();
      return new Database(level, path);
    } catch (error) {
      openHere.delete(path);
      if (dig(error, "cause", "code") === "LEVEL_LOCKED") return undefined;
      throw unreadable(path, error);
    }
  }

  get(key: string): string | undefined {
    try {
      return this.level.getSync(key);
    } catch (error) {
      throw unreadable(this.path, error);
    }
  }

  async write(changes: Iterable<Change>): Promise<void> {
    const batch = this.level.batch();
    for (const [key, value] of changes) {
      if (value === undefined) batch.del(key);
      else batch.put(key, value);
    }
    await batch.write({ sync: true });
  }

  async *entries(prefix: string): AsyncIterable<[string, string]> {
    const iterator = this.level.iterator({ ...rangeOf(prefix), highWaterMarkBytes: 2 ** 20 });
    try {
      for (let page; (page = await iterator.nextv(4096)).length > 0;) {
        for (const [key, value] of page) yield [key.slice(prefix.length), value];
      }
    } catch (error) {
      throw unreadable(this.path, error);
    } finally {
      await iterator.close();
    }
  }

  clear(prefix: string): Promise<void> {
    return this.level.clear(rangeOf(prefix));
  }

  /** Moves a key's values from memory to the files, and rewrites those files without dead ones. */
  compact(key: string): Promise<void> {
    return this.level.compactRange(key, key + LAST);
  }

  async close(): Promise<void> {
    if (this.level.status !== "open") return;
    await this.level.close();
    openHere.delete(this.path);
  }
}
