import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { compactDecrypt, CompactEncrypt } from "jose";
import type { Address, Hex, LocalAccount } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { InputError } from "../../data/errors.js";
import {
  generateKey,
  type PrivateKey,
  publicHalf,
  type PublicKey,
  type Signer,
  toSigner,
} from "../cards/keys.js";
import { toWord } from "../chain/state.js";
import { dig, tryJson } from "../read-json.js";
import { jsonText, OWNER_ONLY, readIfPresent, writeDurably } from "./files.js";

const KEY_WRAPPING = "PBES2-HS512+A256KW";
const ITERATIONS = 210_000;

// In hexadecimal, as some file systems ignore letter case.
const accountFile = (address: Address): string => `account-${address.slice(2).toLowerCase()}.json`;
const signingFile = (kid: string): string => `signing-${toWord(kid).slice(2)}.json`;

/** Private keys, one file each. A file is written once, before anything refers to it. */
export class Keyring {
  readonly #passphrase?: Uint8Array;
  readonly #secrets = new Map<string, unknown>();

  constructor(
    private readonly folder: string,
    passphrase?: string,
  ) {
    if (passphrase) this.#passphrase = new TextEncoder().encode(passphrase.normalize("NFC"));
  }

  hasAccount(address: Address): boolean {
    return existsSync(join(this.folder, accountFile(address)));
  }

  hasSigner(kid: string): boolean {
    return existsSync(join(this.folder, signingFile(kid)));
  }

  async account(address: Address): Promise<LocalAccount> {
    return privateKeyToAccount((await this.read(accountFile(address))) as Hex);
  }

  async signer(kid: string): Promise<Signer> {
    return toSigner((await this.read(signingFile(kid))) as PrivateKey);
  }

  async newAccount(): Promise<Address> {
    const secret = generatePrivateKey();
    const { address } = privateKeyToAccount(secret);
    await this.write(accountFile(address), secret);
    return address;
  }

  async newSigningKey(): Promise<PublicKey> {
    const key = await generateKey();
    await this.write(signingFile(key.kid), key);
    return publicHalf(key);
  }

  private async read(name: string): Promise<unknown> {
    if (this.#secrets.has(name)) return this.#secrets.get(name);
    const file = join(this.folder, name);
    const stored = tryJson((await readIfPresent(file)) ?? "");
    const encrypted = dig(stored, "encrypted");
    const secret =
      typeof encrypted === "string" ? await this.decrypt(encrypted, file) : dig(stored, "secret");
    if (dig(stored, "format") !== 1 || secret === undefined) {
      throw new InputError("This key is missing or damaged.", "Restore it from a backup.", {
        file,
      });
    }
    this.#secrets.set(name, secret);
    return secret;
  }

  private async decrypt(encrypted: string, file: string): Promise<unknown> {
    const fix = "Put the registry's passphrase in VAXSIM_PASSPHRASE.";
    if (!this.#passphrase) throw new InputError("This key is encrypted.", fix, { file });
    try {
      const { plaintext } = await compactDecrypt(encrypted, this.#passphrase, {
        keyManagementAlgorithms: [KEY_WRAPPING],
        maxPBES2Count: 10 * ITERATIONS,
      });
      return tryJson(new TextDecoder().decode(plaintext));
    } catch {
      throw new InputError("The passphrase does not open this key.", fix, { file });
    }
  }

  /** A missing or mistyped passphrase must not leave one key in the clear, or locked for good. */
  private async requireSamePassphrase(): Promise<void> {
    for (const name of (await readdir(this.folder)).filter((file) => file.endsWith(".json"))) {
      if ((await readIfPresent(join(this.folder, name)))?.includes('"encrypted"')) {
        await this.read(name);
        return;
      }
    }
  }

  private async write(name: string, secret: unknown): Promise<void> {
    await this.requireSamePassphrase();
    const encrypted =
      this.#passphrase &&
      (await new CompactEncrypt(new TextEncoder().encode(JSON.stringify(secret)))
        .setProtectedHeader({ alg: KEY_WRAPPING, enc: "A256GCM" })
        .setKeyManagementParameters({ p2c: ITERATIONS })
        .encrypt(this.#passphrase));
    const stored = encrypted ? { format: 1, encrypted } : { format: 1, secret };
    await writeDurably(join(this.folder, name), jsonText(stored), OWNER_ONLY);
    this.#secrets.set(name, secret);
  }
}
