// Aggregates without a state of fixed size retain rows instead, and only those that can still matter: one candidate
// for `min` or `first`, each distinct value once, and otherwise all that count.
import type { Column } from '../../../columns/column.js';
import { joined, keptCopy } from '../../../columns/concat.js';
import { validFlags } from '../../../columns/flags.js';
import { groupsOf } from '../../../columns/key-table.js';
import { flaggedRows, gather, type Rows } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import type { Owner } from '../../../memory/pages.js';
import { framesBetween, offsetsOf } from '../../../sql/aggregates/frames.js';
import { countedRows, definitionOf, type Reader, runAggregate } from '../../../sql/aggregates/run.js';
import { type Aggregation, callInputs } from '../../../sql/expressions/deferred.js';
import { INT } from '../../../types/data-type.js';

/** Rows in their order: each one's group, and the call's inputs. */
export interface RetainedRows {
  readonly groups: Column;
  readonly inputs: readonly Column[];
}

const picked = ({ groups, inputs }: RetainedRows, rows: Rows): RetainedRows => ({
  groups: gather(groups, rows),
  inputs: inputs.map((column) => gather(column, rows)),
});

function readerOf(call: Aggregation, { inputs }: RetainedRows): Reader {
  const expressions = callInputs(call);
  return (expression) => inputs[expressions.indexOf(expression)];
}

function arranged(rows: RetainedRows, groupCount: number): [RetainedRows, offsets: Column] {
  const lists = kernels.listGroups(rows.groups, groupCount);
  return [picked(rows, { ...lists.children[0], distinct: true }), offsetsOf(lists)];
}

const isDistinct = (call: Aggregation): boolean => call.distinct || definitionOf(call).distinct === true;

/** Whether pruning the same rows again, together with later ones, can drop more. */
export const shrinks = (call: Aggregation): boolean => isDistinct(call) || definitionOf(call).pick !== undefined;

export function pruned(call: Aggregation, all: RetainedRows, groupCount: number): RetainedRows {
  const counted = countedRows(readerOf(call, all), call);
  const rows = counted ? picked(all, flaggedRows(counted)) : all;
  if (isDistinct(call)) {
    const args = call.args.map((arg) => ({ column: readerOf(call, rows)(arg), type: arg.type }));
    return picked(rows, groupsOf([{ column: rows.groups, type: INT }, ...args], rows.groups.length).firstRows);
  }
  const { pick } = definitionOf(call);
  if (!pick) return rows;
  const [byGroup, offsets] = arranged(rows, groupCount);
  const chosen = pick({ ...framesBetween(offsets), args: call.args.map(readerOf(call, byGroup)) }, call);
  return picked(byGroup, gather({ ...chosen, validity: 0 }, flaggedRows(validFlags(chosen))));
}

export function joinRetained(parts: readonly RetainedRows[]): RetainedRows {
  return {
    groups: joined(parts.map(({ groups }) => groups)),
    inputs: parts[0].inputs.map((_, index) => joined(parts.map(({ inputs }) => inputs[index]))),
  };
}

export const keptRows = ({ groups, inputs }: RetainedRows, owner: Owner): RetainedRows => ({
  groups: keptCopy(groups, owner),
  inputs: inputs.map((column) => keptCopy(column, owner)),
});

/** The call's value for each group. */
export function finishRetained(call: Aggregation, rows: RetainedRows, groupCount: number): Column {
  const [byGroup, offsets] = arranged(rows, groupCount);
  return runAggregate(call, readerOf(call, byGroup), { partitions: offsets, peers: offsets });
}
