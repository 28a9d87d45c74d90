// How aggregates and window functions are defined. Both give one value for each frame of rows: a group, or what
// a window shows to one row. Shared code deals with nulls, FILTER, DISTINCT and order.
import type { Accumulator } from '../../../assembly/relational/kinds.js';
import type { Column } from '../../columns/column.js';
import type { Rows } from '../../columns/select.js';
import type { AggregateCall, Bound, SortKey } from '../expressions/deferred.js';
import type { Expression } from '../expressions/expression.js';
import type { Binding, Signature } from '../signatures/function.js';
import type { Frames } from './frames.js';

export interface AggregateBinding extends Binding {
  /** WITHIN GROUP. */
  readonly order: readonly SortKey[];
}

export interface Bindings extends Pick<AggregateCall, 'type' | 'args'> {
  readonly constants?: AggregateCall['constants'];
  readonly ignoresNulls?: boolean;
  /** The frame of a function that takes none. */
  readonly frame?: readonly [Bound, Bound];
}

/** Sorted rows in partitions, and in runs that are equal in the window's order, both as offsets. */
export interface Ranks {
  readonly partitions: Column;
  readonly peers: Column;
}

export interface AggregateInput extends Frames {
  /** The rows that count, which the frames number. */
  readonly args: readonly Column[];
  /** For window functions, the arguments before any row was left out. */
  readonly given: readonly Column[];
  readonly ranks: Ranks;
}

/** An aggregate that needs only a state of fixed size, and a count of rows, for each group. It is plain data. */
export interface Accumulation {
  readonly kind: Accumulator;
  readonly variant: number;
  /** The bytes of the value that a state gives. */
  readonly width: number;
  /** The result depends on the order of the rows, so partial states cannot be merged. */
  readonly inOrder: boolean;
}

export interface Accumulating {
  /** Left out where the count of rows is enough. */
  accumulation?(call: AggregateCall): Accumulation;
  /** What the states take in, if not the arguments themselves. */
  operands?(args: readonly Column[], call: AggregateCall): readonly Column[];
  /** `counts` are bigints. What a state gives for no rows means nothing. */
  finish(totals: Column, counts: Column, call: AggregateCall): Column;
}

/** It has one of `accumulating`, `pick` and `run`. Only `run` needs all rows of a group at once. */
export interface AggregateFunction extends Signature {
  bind(args: readonly Expression[], binding: AggregateBinding): Bindings;
  readonly accumulating?: Accumulating;
  /** The row of each frame whose first argument is the result. Among some of these rows, it must pick alike. */
  pick?(input: Frames & Pick<AggregateInput, 'args'>, call: AggregateCall): Rows;
  run?(input: AggregateInput, call: AggregateCall): Column;
  /** It takes IGNORE NULLS and RESPECT NULLS, and this is what it does without them. Others skip nulls. */
  readonly nulls?: 'ignore' | 'respect';
  /** The one argument whose nulls skip a row, where that is not any. */
  readonly decisiveArgument?: number;
  /** It sees each value once. */
  readonly distinct?: boolean;
  /** It sees its first argument in ascending order, unless WITHIN GROUP gives another. */
  readonly sorted?: boolean;
  /** It takes WITHIN GROUP, and this is how Spark prints a key's direction in the column's name. */
  readonly directionLabel?: (key: Omit<SortKey, 'expression'>) => string;
  /** It is no aggregate: it needs OVER with an order. */
  readonly needsWindow?: boolean;
  /** It takes no frame, and this is the one that Spark prints in the column's name. */
  readonly frameLabel?: (args: readonly string[]) => string;
}

export function fullDirection({ descending, nullsLast }: Omit<SortKey, 'expression'>): string {
  return ` ${descending ? 'DESC' : 'ASC'} NULLS ${nullsLast ? 'LAST' : 'FIRST'}`;
}
