import { InputError, quote } from "../model/errors.js";
import type { FileAccess } from "../model/file-access.js";
import { suggest } from "../model/suggest.js";

function normalise(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/**
 * Files held in memory, by name. A browser gives a picked file no folder, so a file given by its
 * bare name also answers to one path that ends in that name.
 */
export function memoryFiles(files: Record<string, string | Uint8Array> = {}): FileAccess {
  const contents = new Map(Object.entries(files).map(([name, data]) => [normalise(name), data]));
  const pathOfBareName = new Map<string, string>();

  function find(path: string): string | Uint8Array | undefined {
    if (contents.has(path)) return contents.get(path);
    const bare = baseName(path);
    if ((pathOfBareName.get(bare) ?? path) !== path) return undefined;
    pathOfBareName.set(bare, path);
    return contents.get(bare);
  }

  return {
    resolve: (path, from) =>
      normalise(from === undefined || /^[\\/]/.test(path) ? path : `${from}/../${path}`),
    async read(name, place) {
      const data = find(normalise(name));
      if (data !== undefined)
        return typeof data === "string" ? new TextEncoder().encode(data) : data;
      const fix = contents.size > 0 ? suggest(name, contents.keys()) : "Give it with the study.";
      throw new InputError(`The file ${quote(name)} was not given.`, fix, place);
    },
  };
}
