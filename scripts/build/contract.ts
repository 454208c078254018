import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";

const CONTRACT = "VaccinationRegistry";
const TARGET = "src/registry/chain/contract.generated.ts";

interface CompilerOutput {
  errors?: { severity: string; formattedMessage: string }[];
  contracts: Record<
    string,
    Record<string, { abi: unknown; evm: { bytecode: { object: string } } }>
  >;
}

/** Compiles the registry's contract into a module, so that only this build needs a compiler. */
export function build(): void {
  const require = createRequire(import.meta.url);
  const input = JSON.stringify({
    language: "Solidity",
    sources: { [CONTRACT]: { content: readFileSync(`contracts/${CONTRACT}.sol`, "utf8") } },
    settings: {
      evmVersion: "london",
      optimizer: { enabled: true },
      metadata: { appendCBOR: false },
      outputSelection: { "*": { "*": ["abi", "evm.bytecode.object"] } },
    },
  });
  const { version } = require("solc/package.json") as { version: string };
  const stamp = `// solc ${version}, ${createHash("sha256").update(input).digest("hex")}\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(stamp)) return;

  const solc = require("solc") as { compile(input: string): string };
  const { errors = [], contracts } = JSON.parse(solc.compile(input)) as CompilerOutput;
  const failures = errors.filter(({ severity }) => severity === "error");
  if (failures.length > 0) throw new Error(failures.map((e) => e.formattedMessage).join("\n"));
  const { abi, evm } = contracts[CONTRACT][CONTRACT];
  mkdirSync(dirname(TARGET), { recursive: true });
  writeFileSync(
    TARGET,
    `${stamp}export const ABI = ${JSON.stringify(abi)} as const;\n` +
      `export const BYTECODE: \`0x\${string}\` = "0x${evm.bytecode.object}";\n`,
  );
}
