// An operator is one step of a pipeline that works a morsel at a time, on any thread.
import { kernels } from '../../memory/kernels.js';
import { type Portable, portable } from '../../platform/portable.js';
import type { Expression } from '../../sql/expressions/expression.js';
import type { Morsel } from './morsel.js';

/** Some of the rows that an operator gives for a morsel. */
export interface OutputRange {
  readonly start: number;
  readonly length: number;
}

export interface Operator {
  /** Without a range, it gives all its rows. */
  execute(morsel: Morsel, range?: OutputRange): Morsel;
  /**
   * For an operator that may give more rows than it takes: how many. If they are too many for one morsel, it is
   * executed once for each range of them, in tasks of their own. So it must read only columns, which are kept meanwhile.
   */
  countRows?(morsel: Morsel): number;
}

/** An operator as plain data, with what the scheduler must know of it. */
export interface OperatorCall {
  readonly operator: Portable<Operator>;
  readonly reads: readonly Expression[];
  readonly rows: 'same' | 'fewer' | 'repeated';
  /** The bytes that it adds to a row from elsewhere. */
  readonly addedBytes?: number;
  /** A bound of its own on the rows of a morsel. */
  readonly maxRows?: number;
}

export const slicing = portable<undefined, Operator>('slice', () => ({
  countRows: (morsel) => morsel.length,
  execute: (morsel, range) =>
    range ? morsel.select({ ...kernels.sequence(range.length, range.start, 1), distinct: true }) : morsel,
}));
