// How aggregates and window functions are defined. Both give one value for each frame of rows: a group, or what
// a window shows to one row. Shared code deals with nulls, FILTER, DISTINCT and order.
import type { Column } from '../../columns/column.js';
import type { Bound, SortKey, AggregateCall } from '../expressions/deferred.js';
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
  /** The arguments before any row was left out. */
  readonly given: readonly Column[];
  readonly ranks: Ranks;
}

export interface AggregateFunction extends Signature {
  bind(args: readonly Expression[], binding: AggregateBinding): Bindings;
  run(input: AggregateInput, call: AggregateCall): Column;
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
