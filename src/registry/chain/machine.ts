import { type Block, createBlock, createBlockFromRLP } from "@ethereumjs/block";
import { type Common, createCustomCommon, Hardfork, Mainnet } from "@ethereumjs/common";
import { MerklePatriciaTrie } from "@ethereumjs/mpt";
import { MerkleStateManager } from "@ethereumjs/statemanager";
import { createTxFromRLP } from "@ethereumjs/tx";
import {
  bytesToHex,
  createAccount,
  createAddressFromString,
  type DB,
  hexToBytes,
} from "@ethereumjs/util";
import { buildBlock, createVM, type VM } from "@ethereumjs/vm";
import type { Address, Hex } from "viem";
import type { Draft } from "../store.js";
import { blockKey, type StoredBlock, type StoredLog, TIP, TRIE } from "./stored-blocks.js";

const BLOCK_GAS = 30_000_000n;

/** The contract turned a call down. Shaped as JSON-RPC nodes report it. */
class Reverted extends Error {
  readonly code = 3;

  constructor(readonly data: Hex) {
    super("execution reverted");
  }
}

export interface Call {
  from?: Address;
  to?: Address;
  data: Hex;
}

type Execution = Awaited<ReturnType<VM["evm"]["runCall"]>>["execResult"];

function logsOf({ exceptionError, returnValue, logs = [] }: Execution): StoredLog[] {
  if (exceptionError) throw new Reverted(bytesToHex(returnValue));
  return logs.map(([address, topics, data]) => ({
    address: bytesToHex(address),
    topics: topics.map(bytesToHex),
    data: bytesToHex(data),
  }));
}

/** London's rules from the first block on. */
function londonRules(chainId: number): Common {
  const london = Mainnet.hardforks.findIndex(({ name }) => name === Hardfork.London);
  const hardforks = Mainnet.hardforks
    .slice(0, london + 1)
    .filter(({ name }) => name !== Hardfork.Dao)
    .map(({ name }) => ({ name, block: 0 }));
  return createCustomCommon({ chainId, hardforks, defaultHardfork: Hardfork.London }, Mainnet, {
    hardfork: Hardfork.London,
  });
}

function trieStorage(draft: Draft): DB<string, string> {
  const storage: DB<string, string> = {
    get: async (key) => draft.get(TRIE + key),
    put: async (key, value) => draft.set(TRIE + key, value),
    del: async (key) => draft.set(TRIE + key, undefined),
    async batch(steps) {
      for (const step of steps) {
        draft.set(TRIE + step.key, step.type === "put" ? step.value : undefined);
      }
    },
    shallowCopy: () => storage,
    open: async () => undefined,
  };
  return storage;
}

/** An EVM that writes its state and blocks into a draft. */
export class Machine {
  private constructor(
    private readonly vm: VM,
    private readonly draft: Draft,
    private tip: Block,
  ) {}

  /** Starts after `last`, or else from the empty first block, which is never stored. */
  static async start(chainId: number, draft: Draft, last?: StoredBlock): Promise<Machine> {
    const common = londonRules(chainId);
    const trie = new MerklePatriciaTrie({ db: trieStorage(draft), useKeyHashing: true, common });
    const tip = last
      ? createBlockFromRLP(hexToBytes(last.raw), { common })
      : createBlock({ header: { gasLimit: BLOCK_GAS, stateRoot: trie.root() } }, { common });
    trie.root(tip.header.stateRoot);
    const vm = await createVM({ common, stateManager: new MerkleStateManager({ trie, common }) });
    return new Machine(vm, draft, tip);
  }

  async nonceOf(account: Address): Promise<bigint> {
    return (await this.vm.stateManager.getAccount(createAddressFromString(account)))?.nonce ?? 0n;
  }

  /** Runs a call and undoes it. */
  async tryCall(call: Call): Promise<{ output: Hex; gas: bigint }> {
    const { journal } = this.vm.evm;
    await journal.checkpoint();
    try {
      const execution = await this.run(call, this.tip);
      logsOf(execution);
      return { output: bytesToHex(execution.returnValue), gas: execution.executionGasUsed };
    } finally {
      await journal.revert();
      await journal.cleanup();
    }
  }

  /** Runs a call as it ran on any chain: from that nonce, in a block of that number and time. */
  async repeatCall(call: Call, nonce: number, number: number, time: number): Promise<StoredLog[]> {
    const { common, stateManager, evm } = this.vm;
    if (call.from) {
      await stateManager.putAccount(createAddressFromString(call.from), createAccount({ nonce }));
    }
    const block = createBlock({ header: { number, timestamp: time } }, { common });
    const logs = logsOf(await this.run(call, block));
    await evm.journal.cleanup();
    return logs;
  }

  /** Adds a block of one transaction. After a failure the machine must not be used again. */
  async mine(transaction: Hex, time: number): Promise<StoredBlock> {
    const timestamp = Math.max(time, Number(this.tip.header.timestamp));
    const builder = await buildBlock(this.vm, {
      parentBlock: this.tip,
      headerData: { timestamp, baseFeePerGas: 0 },
      blockOpts: { putBlockIntoBlockchain: false },
    });
    const signed = createTxFromRLP(hexToBytes(transaction), { common: this.vm.common });
    const logs = logsOf((await builder.addTransaction(signed)).execResult);
    this.tip = (await builder.build()).block;
    const stored: StoredBlock = {
      number: Number(this.tip.header.number),
      hash: bytesToHex(this.tip.hash()),
      time: timestamp,
      transaction,
      logs,
      raw: bytesToHex(this.tip.serialize()),
    };
    this.draft.set(blockKey(stored.number), JSON.stringify(stored));
    this.draft.set(TIP, String(stored.number));
    return stored;
  }

  private async run({ from, to, data }: Call, block: Block): Promise<Execution> {
    const caller = from && createAddressFromString(from);
    const { execResult } = await this.vm.evm.runCall({
      caller,
      origin: caller,
      to: to && createAddressFromString(to),
      data: hexToBytes(data),
      gasLimit: BLOCK_GAS,
      block,
    });
    this.vm.stateManager.originalStorageCache.clear();
    return execResult;
  }
}
