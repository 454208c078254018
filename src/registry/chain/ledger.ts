import type { Address, Hex } from "viem";
import { InputError, RunError } from "../../data/errors.js";
import type { Trust } from "../check/trust.js";
import { tryJson } from "../read-json.js";
import { Draft, type Store } from "../store.js";
import { type ChainClient, NodeError } from "./client.js";
import {
  appliedKey,
  applyWrite,
  emptyState,
  INDEX,
  type LedgerState,
  policyOf,
  revokedKey,
} from "./state.js";

const VIEW = "view";
const MOST_TRIES = 5;

/** Where a registry's contract is. */
export interface Deployment {
  chain_id: number;
  contract: Address;
}

interface View {
  state: LedgerState;
  /** The hash of the newest block when the state was read. */
  tip?: Hex;
  /** The most writes ever seen, which a node that lags or has forgotten falls short of. */
  mostWrites: number;
}

async function requireChain(client: ChainClient, { chain_id }: Deployment): Promise<void> {
  const found = await client.chainId();
  if (found === chain_id) return;
  const problem = `The node is on chain ${found}, but the registry is on chain ${chain_id}.`;
  throw new InputError(problem, "Name a node of the registry's network.", { file: "--rpc" });
}

/** A saved view of the ledger, which catches up from where it stopped. */
export class Ledger {
  private view: View;
  private chainChecked = false;

  constructor(
    readonly client: ChainClient,
    readonly deployment: Deployment,
    private readonly store: Store,
  ) {
    const saved = tryJson(store.get(VIEW) ?? "") as View | undefined;
    this.view = saved ?? { state: emptyState(), mostWrites: 0 };
  }

  get state(): LedgerState {
    return this.view.state;
  }

  get missingWrites(): number {
    return this.view.mostWrites - this.state.writes;
  }

  hasApplied(sender: Hex, id: Hex): boolean {
    return this.state.writes > 0 && this.store.get(appliedKey(sender, id)) !== undefined;
  }

  trust(): Trust {
    return {
      policy: policyOf(this.state),
      issuers: this.state.issuers,
      revokedBefore: (url, kid, rid) => {
        const before = this.store.get(revokedKey(url, kid, rid));
        return before === undefined ? undefined : Number(before);
      },
    };
  }

  /** Catches up. If writes that it saw are gone, it calls `onReorganised` and starts afresh. */
  async sync(onReorganised: () => Promise<void>): Promise<void> {
    if (!this.chainChecked) await requireChain(this.client, this.deployment);
    this.chainChecked = true;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const tip = await this.client.tip();
      if (tip.hash === this.view.tip || (await this.advance(tip))) return;
      if (this.client.embedded) {
        throw new RunError(
          "The ledger no longer holds what it held before. Run `vaxsim registry audit`.",
        );
      }
      await onReorganised();
      await this.save({ state: emptyState(), mostWrites: this.view.mostWrites }, new Draft());
    }
    throw new NodeError("The node's events do not lead to the head that it reports.");
  }

  /** False when the chain does not continue from the saved state. */
  private async advance(tip: { number: number; hash: Hex }): Promise<boolean> {
    const { contract } = this.deployment;
    const known = this.state;
    const head = await this.client.head(contract, tip.number);
    if (!head) return known.writes === 0;
    if (head.history === known.history) {
      this.view.tip = tip.hash;
      return true;
    }
    if (known.writes === 0) await this.store.clear(INDEX);
    const state = structuredClone(known);
    const index = new Draft(this.store);
    let joined = known.writes === 0;
    for await (const write of this.client.writes(contract, known.block || head.since, tip.number)) {
      if (joined && write.writes === state.writes + 1) applyWrite(state, index, write);
      joined ||= write.history === known.history;
    }
    if (state.history !== head.history) return false;
    const mostWrites = Math.max(state.writes, this.view.mostWrites);
    await this.save({ state, tip: tip.hash, mostWrites }, index);
    return true;
  }

  private async save(view: View, index: Draft): Promise<void> {
    await this.store.write(index.take().set(VIEW, JSON.stringify(view)));
    this.view = view;
  }
}
