// What becomes of the rows that an operation turned to null.
import type { Column } from '../../columns/column.js';
import type { Buffers } from '../../columns/export.js';
import { andNot, constantFlags, jointValidity, validFlags } from '../../columns/flags.js';
import { flaggedRows, type Rows } from '../../columns/select.js';
import { intsAt } from '../../memory/pages.js';
import type { StructType } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { Call } from './expression.js';

export const MAX_SAMPLES = 5;

/** Values that were lost in one batch. */
export interface BatchWarning {
  /** Completes "3 values …". */
  readonly reason: string;
  readonly count: number;
  readonly samples: readonly string[];
  /** Rows that were taken out of the run, for its table of rejects. */
  readonly rejected?: { readonly type: StructType; readonly buffers: Buffers };
}

/** More about a warning, for as long as its columns exist. */
export interface WarningDetail {
  /** For each lost value, its row of the batch. */
  readonly rows: Rows;
  /** The error that the first of them would have been. */
  error(): FlintheadError;
}

export interface FailureHandling {
  readonly onFailure: Call['onFailure'];
  error(row: number): FlintheadError;
  readonly reason: string;
  sample(row: number): string;
}

type Listener = (warning: BatchWarning, detail?: WarningDetail) => void;

interface Watch {
  readonly hear?: Listener;
  /** From rows of the columns now being worked on to rows of the batch. */
  readonly trace: (rows: Rows) => Rows;
}

let watch: Watch = { trace: (rows) => rows };

function under<T>(inner: Watch, work: () => T): T {
  const outer = watch;
  watch = inner;
  try {
    return work();
  } finally {
    watch = outer;
  }
}

/** Tells `hear` of the values that are lost during `work`. */
export function watchWarnings<T>(hear: Listener, work: () => T): T {
  return under({ hear, trace: (rows) => rows }, work);
}

export function emitWarning(warning: BatchWarning): void {
  watch.hear?.(warning);
}

/** During `work`, a row stands for others of the batch: those of a batch, or all rows for a constant. */
export function tracingRows<T>(trace: Watch['trace'], work: () => T): T {
  return under({ ...watch, trace }, work);
}

/** During `work`, a row is an element of a list; `owners` gives each element's row. */
export function tracingElements<T>(owners: (elements: Rows) => Rows, work: () => T): T {
  const { trace } = watch;
  return tracingRows((elements) => trace(owners(elements)), work);
}

/** Raises or reports the rows that are null in `result` but in none of `args`. */
export function handleFailures(result: Column, args: readonly Column[], handling: FailureHandling): void {
  if (!handling.onFailure || !result.validity) return;
  const failed = flaggedRows(andNot(jointValidity(args) ?? constantFlags(true, result.length), validFlags(result)));
  if (failed.length === 0) return;
  const firstRows = Array.from(intsAt(failed.values, Math.min(failed.length, MAX_SAMPLES)));
  const error = (): FlintheadError => handling.error(firstRows[0]);
  if (handling.onFailure === 'raise') throw error();
  const rows = watch.trace(failed);
  const samples = firstRows.map((row) => handling.sample(row));
  watch.hear?.({ reason: handling.reason, count: rows.length, samples }, { rows, error });
}

/** Undefined if the work fails or warns. */
export function unlessFailing<T>(work: () => T): T | undefined {
  let hasWarned = false;
  try {
    const result = watchWarnings(() => void (hasWarned = true), work);
    return hasWarned ? undefined : result;
  } catch (error) {
    if (error instanceof FlintheadError) return undefined;
    throw error;
  }
}
