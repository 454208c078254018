import { InputError } from "../../model/errors.js";
import type { Acknowledgement, Published, Registry } from "../../registry/index.js";
import type { Action, FolderFlags, Outcome } from "./define.js";
import { withRegistry } from "./open.js";
import { readJson } from "./user-files.js";

interface PublishedFlags {
  url: string;
  jwks?: string;
  crl?: string[];
}

async function readPublished({ jwks, crl = [] }: PublishedFlags): Promise<Published> {
  const crls = await Promise.all(crl.map(readJson));
  return { jwks: jwks === undefined ? undefined : await readJson(jwks), crls };
}

/** Makes a change, and shows the issuer as it then stands. */
function change(
  flags: FolderFlags & { url: string },
  sentence: string,
  work: (registry: Registry) => Promise<Acknowledgement>,
): Promise<Outcome> {
  return withRegistry(flags, async (registry) => {
    const acknowledgement = await work(registry);
    if (acknowledgement.pending > 0) return { json: acknowledgement, lines: [] };
    const issuer = (await registry.status()).issuers.find(({ url }) => url === flags.url);
    const keys = issuer?.keys.map(({ kid, status }) => `  key ${kid} ${status}`) ?? [];
    return { json: { ...issuer, ...acknowledgement }, lines: [sentence, ...keys] };
  });
}

export const add: Action<PublishedFlags & { name: string; account?: string }> = async (flags) => {
  const { name, url, account } = flags;
  const issuer = { name, url, account, ...(await readPublished(flags)) };
  return change(flags, `Admitted ${name}, ${url}.`, (registry) => registry.addIssuer(issuer));
};

export const update: Action<PublishedFlags> = async (flags) => {
  const { url, jwks, crl } = flags;
  if (!jwks && !crl) throw new InputError("There is nothing to update.", "Add --jwks or --crl.");
  const published = await readPublished(flags);
  return change(flags, `Updated ${url}.`, (registry) => registry.updateIssuer(url, published));
};

export const rotate: Action<{ url: string; compromised?: boolean }> = (flags) => {
  const { url, compromised } = flags;
  const effect = compromised
    ? "The old key's cards are refused: issue the clinic's files again to replace them."
    : "The old key's cards stay good.";
  const sentence = `${url} signs with a new key. ${effect}`;
  return change(flags, sentence, (registry) => registry.rotateKey(url, { compromised }));
};

export const distrust: Action<{ url: string; key: string }> = (flags) =>
  change(flags, "Cards that this key signed are refused.", (registry) =>
    registry.distrustKey(flags.url, flags.key),
  );

export const remove: Action<{ url: string }> = (flags) =>
  change(flags, `Removed ${flags.url}. Its cards are refused.`, (registry) =>
    registry.removeIssuer(flags.url),
  );
