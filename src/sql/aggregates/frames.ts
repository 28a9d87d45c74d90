// Frames of rows; see assembly/relational/frames.ts.
import { type Column, fixedColumn, sliceFixed } from '../../columns/column.js';
import { compare } from '../../columns/keys.js';
import { keepWhere, type Rows } from '../../columns/select.js';
import { kernels } from '../../memory/kernels.js';
import { INT } from '../../types/data-type.js';

export interface Frames {
  readonly starts: Column;
  readonly ends: Column;
}

export const offsetsOf = (lists: Column): Column => fixedColumn(lists.length + 1, 4, lists.offsets);

export function framesBetween(offsets: Column): Frames {
  return { starts: sliceFixed(offsets, 0, offsets.length - 1), ends: sliceFixed(offsets, 1, offsets.length - 1) };
}

export function pickFrames({ starts, ends }: Frames, frames: Rows): Frames {
  return { starts: kernels.gatherFixed(starts, frames), ends: kernels.gatherFixed(ends, frames) };
}

/** For frames that lie end to end, the one that holds each row. */
export function frameOfEachRow({ starts, ends }: Frames): Rows {
  return kernels.repeatRows(kernels.resizeIntegers(kernels.frameSizes(starts, ends), 4, false));
}

/** The same frames among only the flagged rows. */
export function amongFlagged({ starts, ends }: Frames, flags: Column): Frames {
  const before = kernels.countFlagsBefore(flags);
  return { starts: kernels.gatherFixed(before, starts), ends: kernels.gatherFixed(before, ends) };
}

export const nullIfEmpty = (values: Column, { starts, ends }: Frames): Column =>
  keepWhere(values, compare('less', starts, ends, INT));
