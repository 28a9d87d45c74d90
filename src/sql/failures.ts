// What becomes of the rows that an operation turned to null.
import type { Column } from '../columns/column.js';
import { andNot, constantFlags, jointValidity, validFlags } from '../columns/flags.js';
import { intsAt } from '../columns/memory.js';
import { flaggedRows } from '../columns/select.js';
import type { FlintheadError } from '../types/errors.js';
import type { Call } from './expression.js';

export const MOST_SAMPLES = 5;

/** Values that were lost in one batch. */
export interface Loss {
  /** Completes "3 values …". */
  readonly reason: string;
  readonly count: number;
  readonly samples: readonly string[];
}

export interface FailureHandling {
  readonly onFailure: Call['onFailure'];
  error(row: number): FlintheadError;
  readonly reason: string;
  sample(row: number): string;
}

let listener: ((loss: Loss) => void) | undefined;
let rowsPerValue = 1;

/** Tells `hear` of the values that are lost during `work`. */
export function watchLosses<T>(hear: (loss: Loss) => void, work: () => T): T {
  const outer = [listener, rowsPerValue] as const;
  [listener, rowsPerValue] = [hear, 1];
  try {
    return work();
  } finally {
    [listener, rowsPerValue] = outer;
  }
}

/** A constant is worked out once, but is lost in every row. */
export function standingFor<T>(rows: number, work: () => T): T {
  const outer = rowsPerValue;
  rowsPerValue *= rows;
  try {
    return work();
  } finally {
    rowsPerValue = outer;
  }
}

/** Raises or reports the rows that are null in `result` but in none of `args`. */
export function settleFailures(result: Column, args: readonly Column[], handling: FailureHandling): void {
  if (!handling.onFailure || !result.validity) return;
  const failed = flaggedRows(andNot(jointValidity(args) ?? constantFlags(true, result.length), validFlags(result)));
  if (failed.length === 0) return;
  const firstRows = Array.from(intsAt(failed.values, Math.min(failed.length, MOST_SAMPLES)));
  if (handling.onFailure === 'raise') throw handling.error(firstRows[0]);
  listener?.({
    reason: handling.reason,
    count: failed.length * rowsPerValue,
    samples: firstRows.map((row) => handling.sample(row)),
  });
}
