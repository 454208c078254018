import { type Address, type Hex, keccak256, parseTransaction, toHex, zeroHash } from "viem";
import { Draft, type Store } from "../store.js";
import { type Clock, toSeconds } from "../time.js";
import type { Call, Machine } from "./machine.js";
import { blockKey, type StoredBlock, TIP } from "./stored-blocks.js";

/** Above what any transaction pays before it runs, apart from its data. */
const BASE_GAS = 100_000n;
const GAS_A_BYTE = 16n;

/** An EVM in this process that answers the JSON-RPC requests that the client makes. Gas is free. */
export class EmbeddedNode {
  private readonly draft: Draft;
  private machine?: Machine;

  constructor(
    private readonly store: Store,
    private readonly chainId: number,
    private readonly now: Clock,
  ) {
    this.draft = new Draft(store);
  }

  async request({ method, params = [] }: { method: string; params?: unknown[] }): Promise<unknown> {
    const [first] = params;
    switch (method) {
      case "eth_chainId":
        return toHex(this.chainId);
      case "eth_gasPrice":
        return toHex(0);
      case "eth_getBlockByNumber": {
        const number = this.height();
        return { number: toHex(number), hash: number > 0 ? this.block(number).hash : zeroHash };
      }
      case "eth_getLogs":
        return this.logs(first as { fromBlock: Hex; toBlock: Hex });
      case "eth_getTransactionByBlockNumberAndIndex":
        return this.transaction(Number(first));
      case "eth_getTransactionCount":
        return toHex(await (await this.started()).nonceOf(first as Address));
      case "eth_call":
        return (await (await this.started()).tryCall(first as Call)).output;
      case "eth_estimateGas": {
        const { gas } = await (await this.started()).tryCall(first as Call);
        return toHex(BASE_GAS + gas + (GAS_A_BYTE * BigInt((first as Call).data.length)) / 2n);
      }
      case "eth_sendRawTransaction":
        return this.mine(first as Hex);
      default:
        throw new Error(`The embedded chain does not answer ${method}.`);
    }
  }

  private height(): number {
    return Number(this.store.get(TIP) ?? 0);
  }

  private block(number: number): StoredBlock {
    const text = this.store.get(blockKey(number));
    if (text === undefined) throw new Error(`Block ${number} is missing.`);
    return JSON.parse(text) as StoredBlock;
  }

  private async started(): Promise<Machine> {
    // Loading the EVM takes longer than checking a card, which doesn't need it.
    const { Machine } = await import("./machine.js");
    const last = this.height() > 0 ? this.block(this.height()) : undefined;
    return (this.machine ??= await Machine.start(this.chainId, this.draft, last));
  }

  private logs({ fromBlock, toBlock }: { fromBlock: Hex; toBlock: Hex }): object[] {
    const logs: object[] = [];
    for (let number = Math.max(1, Number(fromBlock)); number <= Number(toBlock); number++) {
      const place = { blockNumber: toHex(number), transactionIndex: toHex(0) };
      logs.push(...this.block(number).logs.map((log) => ({ ...log, ...place })));
    }
    return logs;
  }

  private transaction(number: number): object {
    const {
      to,
      data,
      nonce = 0,
      gas = 0n,
      v = 0n,
      r,
      s,
    } = parseTransaction(this.block(number).transaction);
    const amounts = { nonce, gas, v, chainId: this.chainId, type: 0, gasPrice: 0, value: 0 };
    const inHex = Object.entries(amounts).map(([name, amount]) => [name, toHex(amount)]);
    return { to, input: data, r, s, ...Object.fromEntries(inHex) };
  }

  /** The block and the state that it leaves go to disk in one synced batch. */
  private async mine(transaction: Hex): Promise<Hex> {
    try {
      await (await this.started()).mine(transaction, Math.floor(toSeconds(this.now())));
      await this.store.write(this.draft.take());
      return keccak256(transaction);
    } catch (error) {
      this.draft.take();
      this.machine = undefined;
      throw error;
    }
  }
}
