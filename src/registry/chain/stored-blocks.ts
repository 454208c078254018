// How the embedded chain lies in its database.
import type { Address, Hex } from "viem";
import { sortable } from "../store.js";

export const BLOCKS = "block/";
export const TRIE = "trie/";
export const TIP = "tip";
export const blockKey = (number: number): string => BLOCKS + sortable(number);

export interface StoredLog {
  address: Address;
  topics: Hex[];
  data: Hex;
}

/** A block, beside what readers want of it, so that reading needs no EVM. */
export interface StoredBlock {
  number: number;
  hash: Hex;
  time: number;
  transaction: Hex;
  logs: StoredLog[];
  raw: Hex;
}
