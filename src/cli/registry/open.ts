import type { OpenOptions, Registry } from "../../registry/index.js";
import type { FolderFlags } from "./define.js";

export const folderOf = ({ dir = "registry" }: FolderFlags): string => dir;

/** The passphrase is no flag, since others on the machine can read a command line. */
export const openOptions = ({ rpc, wait }: FolderFlags): OpenOptions => ({
  rpc,
  waitSeconds: wait,
  passphrase: process.env.VAXSIM_PASSPHRASE,
});

export async function closeAfter<T>(
  opening: Promise<Registry>,
  work: (registry: Registry) => Promise<T>,
): Promise<T> {
  const registry = await opening;
  try {
    return await work(registry);
  } finally {
    await registry.close();
  }
}

export async function withRegistry<T>(
  flags: FolderFlags,
  work: (registry: Registry) => Promise<T>,
): Promise<T> {
  const { Registry } = await import("../../registry/registry.js");
  return closeAfter(Registry.open(folderOf(flags), openOptions(flags)), work);
}
