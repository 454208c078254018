import {
  type Address,
  BaseError,
  createClient,
  custom,
  decodeErrorResult,
  encodeFunctionData,
  formatTransaction,
  type Hex,
  http,
  type LocalAccount,
  type PublicRpcSchema,
  serializeTransaction,
  toHex,
  type TransactionSerializable,
  type Transport,
  type Client,
  zeroHash,
} from "viem";
import { InputError, RunError } from "../../data/errors.js";
import { dig } from "../read-json.js";
import { ABI } from "./contract.generated.js";
import type { EmbeddedNode } from "./embedded-node.js";
import { type Head, toWrites, type Write } from "./events.js";

const REQUEST_MILLISECONDS = 15_000;
/** Nodes limit the range of a search for logs: Besu, by default, to 5,000 blocks. */
const BLOCKS_A_REQUEST = 4000;
const ERROR_STRING = "0x08c379a0";

/** The node did not answer, or would not do as asked. Later it may. */
export class NodeError extends RunError {}

/** The contract's rules forbid a write. */
export class Refusal extends InputError {
  constructor(readonly rule: string) {
    super(`The ledger refused: ${rule}.`, "See who may do what with `vaxsim registry status`.");
  }
}

/** With no `to`, it deploys the contract. */
export interface Message {
  from: Address;
  to?: Address;
  data: Hex;
}

/** The contract's reason, wherever among an error's causes the node put it. */
function ruleBroken(error: unknown): string | undefined {
  for (let cause = error; cause; cause = dig(cause, "cause")) {
    const data = dig(cause, "data", "data") ?? dig(cause, "data");
    if (typeof data === "string" && data.startsWith(ERROR_STRING)) {
      return String(decodeErrorResult({ abi: [], data: data as Hex }).args);
    }
  }
  return undefined;
}

/** Talks to the embedded chain and to any JSON-RPC network alike. */
export class ChainClient {
  readonly embedded: boolean;
  private readonly rpc: Client<Transport, undefined, undefined, PublicRpcSchema>;
  private readonly name: string;

  constructor(node: string | EmbeddedNode) {
    this.embedded = typeof node !== "string";
    if (typeof node === "string" && !(/^https?:\/\//.test(node) && URL.canParse(node))) {
      const fix = "Give it like http://127.0.0.1:8545.";
      throw new InputError("This is not a node's address.", fix, { file: "--rpc" });
    }
    // The rest of an address often holds an access key.
    this.name = typeof node === "string" ? `The node at ${new URL(node).origin}` : "The ledger";
    const transport: Transport =
      typeof node === "string"
        ? http(node, { retryCount: 1, timeout: REQUEST_MILLISECONDS })
        : custom(node, { retryCount: 0 });
    this.rpc = createClient({ transport });
  }

  async chainId(): Promise<number> {
    return Number(await this.ask(this.rpc.request({ method: "eth_chainId" })));
  }

  async tip(): Promise<{ number: number; hash: Hex }> {
    const block = await this.ask(
      this.rpc.request({ method: "eth_getBlockByNumber", params: ["latest", false] }),
    );
    return { number: Number(block?.number), hash: block?.hash ?? zeroHash };
  }

  /** The head at a block, and the contract's first block. Undefined where there is no contract. */
  async head(contract: Address, block: number): Promise<(Head & { since: number }) | undefined> {
    const read = (functionName: "writes" | "history" | "deployedAt"): Promise<Hex> => {
      const call = { to: contract, data: encodeFunctionData({ abi: ABI, functionName }) };
      return this.ask(this.rpc.request({ method: "eth_call", params: [call, toHex(block)] }));
    };
    const history = await read("history");
    if (history === "0x") return undefined;
    return {
      history,
      writes: Number(await read("writes")),
      since: Number(await read("deployedAt")),
    };
  }

  async *writes(contract: Address, first: number, last: number): AsyncIterable<Write> {
    let span = BLOCKS_A_REQUEST;
    while (first <= last) {
      const end = Math.min(last, first + span - 1);
      const filter = { address: contract, fromBlock: toHex(first), toBlock: toHex(end) };
      const request = this.rpc.request({ method: "eth_getLogs", params: [filter] });
      const logs = await this.ask(request).catch((error: unknown) => {
        // A node's own limit may be lower, and it may count logs rather than blocks.
        const isLimit = /range|limit|too (many|large)|more than|exceed/i.test(String(error));
        if (isLimit && end > first) return undefined;
        throw error;
      });
      if (!logs) {
        span = Math.ceil((end - first) / 2);
        continue;
      }
      yield* toWrites(logs);
      first = end + 1;
    }
  }

  /** A write's transaction, as its sender signed it. */
  async signedTransaction({ block, index }: Write): Promise<Hex> {
    const method = "eth_getTransactionByBlockNumberAndIndex";
    const found = await this.ask(
      this.rpc.request({ method, params: [toHex(block), toHex(index)] }),
    );
    if (!found) throw new NodeError(`${this.name} has lost a transaction of block ${block}.`);
    const { input, r, s, v, yParity, ...fields } = formatTransaction(found);
    // Nodes add the price that was paid, which only the older types of transaction sign.
    const gasPrice = fields.maxFeePerGas === undefined ? fields.gasPrice : undefined;
    const unsigned = { ...fields, gasPrice, data: input } as TransactionSerializable;
    return serializeTransaction(unsigned, { r, s, v, yParity });
  }

  /** Throws a `Refusal` if the contract would turn the message down. */
  async estimateGas(message: Message): Promise<bigint> {
    return BigInt(
      await this.ask(this.rpc.request({ method: "eth_estimateGas", params: [message, "latest"] })),
    );
  }

  /** Signs and sends. It takes the first nonce not yet mined, so it replaces an earlier try. */
  async send(message: Message, account: LocalAccount, chainId: number): Promise<void> {
    const { from, to, data } = message;
    const gas = ((await this.estimateGas(message)) * 5n) / 4n;
    const asked = BigInt(await this.ask(this.rpc.request({ method: "eth_gasPrice" })));
    const gasPrice = (asked * 5n) / 4n;
    if (gasPrice > 0n) await this.requireFunds(from, gas * gasPrice);
    const count = this.rpc.request({ method: "eth_getTransactionCount", params: [from, "latest"] });
    const mined = Number(await this.ask(count));
    // The contract's address follows from its deployment being the account's first transaction.
    const fields = { chainId, to, data, gas, gasPrice, nonce: to ? mined : 0 };
    const signed = await account.signTransaction({ type: "legacy", ...fields });
    await this.ask(this.rpc.request({ method: "eth_sendRawTransaction", params: [signed] }));
  }

  private async requireFunds(account: Address, wei: bigint): Promise<void> {
    const balance = this.rpc.request({ method: "eth_getBalance", params: [account, "latest"] });
    if (BigInt(await this.ask(balance)) >= wei) return;
    // Development nodes give play money to whoever asks. No real network has this method.
    const faucet = { method: "hardhat_setBalance", params: [account, toHex(100n * wei)] };
    await this.rpc.request(faucet as never).catch(() => {
      throw new NodeError(`The account ${account} needs ${wei} wei to pay for gas.`);
    });
  }

  private async ask<T>(request: Promise<T>): Promise<T> {
    try {
      return await request;
    } catch (error) {
      const rule = ruleBroken(error);
      if (rule) throw new Refusal(rule);
      const cause = (error instanceof BaseError && error.details) || "no answer";
      if (!this.embedded) throw new NodeError(`${this.name} failed (${cause}).`);
      throw new RunError(`${this.name} failed (${cause}). Run \`vaxsim registry audit\`.`);
    }
  }
}
