import { createHash, type Hash } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { ifPresent, jsonText, onDisk, readJson, sha256OfFile, writeAtomically } from "./disk.js";
import {
  MANIFEST,
  notOurs,
  plainName,
  readManifest,
  writtenFile,
  type Manifest,
  type WrittenFile,
} from "./manifest.js";

export interface FileWriter {
  write(content: string | Uint8Array): void;
}

/** Where a command puts its files. None shows until all are complete. */
export interface ResultWriter {
  write(name: string, content: string | Uint8Array): void;
  /** A file that is written piece by piece. */
  create(name: string): FileWriter;
}

interface StagedFile {
  file: number;
  hash: Hash;
  bytes: number;
}

const ALWAYS_WRITTEN = ["results.csv", "results.json", "report.html"];

/** Stages a command's files, and then puts them in place of those of the run before. */
export class ResultFiles implements ResultWriter {
  private readonly staging: string;
  /** Lists old and new files while they change places, so that a crash disowns neither. */
  private readonly journal: string;
  private readonly ours: WrittenFile[];
  private readonly staged = new Map<string, StagedFile>();
  /** The size and time at which each file was found to be ours, to hash it only once. */
  private readonly verified = new Map<string, string>();

  constructor(
    private readonly folder: string,
    workFolder: string,
  ) {
    this.staging = join(workFolder, "staged");
    this.journal = join(workFolder, "replacing.json");
    this.ours = [
      ...(readManifest(folder)?.files ?? []),
      ...(z.array(writtenFile).safeParse(readJson(this.journal)).data ?? []),
    ];
    // Better to hear of a file in the way before the work than after it.
    for (const name of [...ALWAYS_WRITTEN, ...this.ours.map((file) => file.name)]) {
      this.checkReplaceable(name);
    }
    this.discard();
  }

  write(name: string, content: string | Uint8Array): void {
    this.create(name).write(content);
  }

  create(name: string): FileWriter {
    if (!plainName.safeParse(name).success || name === MANIFEST || this.staged.has(name)) {
      throw new Error(`A result file cannot be named ${name}.`);
    }
    const file = onDisk(this.folder, () => {
      this.checkReplaceable(name);
      mkdirSync(this.staging, { recursive: true });
      return openSync(join(this.staging, name), "wx");
    });
    const staged: StagedFile = { file, hash: createHash("sha256"), bytes: 0 };
    this.staged.set(name, staged);
    return {
      write: (content) => {
        const bytes = typeof content === "string" ? Buffer.from(content) : content;
        onDisk(this.folder, () => writeFileSync(file, bytes));
        staged.hash.update(bytes);
        staged.bytes += bytes.length;
      },
    };
  }

  /** The manifest goes first and comes back last, so a folder that has one is whole. */
  commit(about: Omit<Manifest, "files">): void {
    const files: WrittenFile[] = [...this.staged]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, { file, hash, bytes }]) => {
        fsyncSync(file);
        return { name, bytes, sha256: hash.digest("hex") };
      });
    this.closeFiles();
    mkdirSync(this.staging, { recursive: true });
    writeAtomically(join(this.staging, MANIFEST), jsonText({ ...about, files }));
    readManifest(this.folder);
    for (const { name } of files) this.checkReplaceable(name);
    const old = this.ours.filter(({ name }) => this.isReplaceable(name));

    writeAtomically(this.journal, jsonText([...old, ...files]));
    for (const name of [MANIFEST, ...old.map((file) => file.name)]) {
      rmSync(join(this.folder, name), { force: true });
    }
    for (const name of [...files.map((file) => file.name), MANIFEST]) {
      renameSync(join(this.staging, name), join(this.folder, name));
    }
    rmSync(this.journal);
  }

  /** Throws away whatever has not been committed. */
  discard(): void {
    this.closeFiles();
    rmSync(this.staging, { recursive: true, force: true });
  }

  private closeFiles(): void {
    for (const { file } of this.staged.values()) closeSync(file);
    this.staged.clear();
  }

  private checkReplaceable(name: string): void {
    if (!this.isReplaceable(name)) throw notOurs(join(this.folder, name));
  }

  /** True where there is no such file, or it is just as vaxsim left it. */
  private isReplaceable(name: string): boolean {
    const path = join(this.folder, name);
    const found = ifPresent(() => lstatSync(path));
    if (!found) return true;
    const state = `${found.ino} ${found.size} ${found.ctimeMs}`;
    if (this.verified.get(name) === state) return true;
    const candidates = this.ours.filter((file) => file.name === name && file.bytes === found.size);
    if (!found.isFile() || candidates.length === 0) return false;
    const hash = sha256OfFile(path);
    if (!candidates.some((file) => file.sha256 === hash)) return false;
    this.verified.set(name, state);
    return true;
  }
}
