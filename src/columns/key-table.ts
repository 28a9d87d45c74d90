// A hash table that numbers distinct keys in order of first appearance; see assembly/keys/table.ts.
import { kernels } from '../memory/kernels.js';
import { type Column, filledColumn, fixedColumn } from './column.js';
import { type KeyColumn, keyHeads } from './keys.js';
import type { Rows } from './select.js';

/** Plain data. `members` has a row for each key so far, and room for more. */
export interface KeyTable {
  readonly slots: Column;
  readonly members: Column;
}

const HEAD_SIZE = 16;
const SLOT_SIZE = 8;

/** A table for up to `capacity` keys, which is then at most half full. */
export function newKeyTable(capacity: number): KeyTable {
  const slots = filledColumn(2 ** Math.ceil(Math.log2(2 * Math.max(capacity, 1))), SLOT_SIZE, 0);
  return { slots, members: { ...fixedColumn(slots.length / 2, HEAD_SIZE), length: 0 } };
}

export const capacityOf = ({ slots }: KeyTable): number => slots.length / 2;

/** A larger table with the same keys. Long keys stay where they are. */
export function grownKeyTable({ slots, members }: KeyTable, capacity: number): KeyTable {
  const grown = newKeyTable(capacity);
  kernels.rehashKeys(slots, grown.slots);
  kernels.copyOver(grown.members.values, members.values, members.length * HEAD_SIZE);
  return { ...grown, members: { ...grown.members, length: members.length } };
}

/** Writes each key's number into `ids`. New long keys are copied into the current arena. */
export function insertKeys({ slots, members }: KeyTable, heads: Column, hashes: Column, ids: Column): KeyTable {
  return { slots, members: { ...members, length: kernels.insertKeys(slots, members, heads, hashes, ids) } };
}

/** The groups of one batch, numbered in order of first appearance. */
export interface Groups {
  readonly ids: Column;
  readonly firstRows: Rows;
  /** The head of each group's key. */
  readonly heads: Column;
}

/** `keeping` runs the part that copies long keys, to which the heads point. */
export function groupsOf(
  parts: readonly KeyColumn[],
  length: number,
  keeping = (work: () => KeyTable): KeyTable => work(),
): Groups {
  const heads = keyHeads(parts, length);
  const [empty, hashes, ids] = [newKeyTable(length), kernels.hashHeads(heads), fixedColumn(length, 4)];
  const { members } = keeping(() => insertKeys(empty, heads, hashes, ids));
  return { ids, firstRows: { ...kernels.firstRowsOfIds(ids, 0), distinct: true }, heads: members };
}
