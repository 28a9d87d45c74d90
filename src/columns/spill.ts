// Columns on disk. A spilled column has the shape of the one in memory, with positions in the file for addresses.
import { loadRange } from '../memory/file-bytes.js';
import { kernels } from '../memory/kernels.js';
import { intsAt } from '../memory/pages.js';
import type { DictionaryEncoding } from '../memory/record.js';
import type { SpillFile } from '../memory/spill-file.js';
import type { LocalFile } from '../storage/object-store.js';
import { type Column, dictionaryOf, storedSize } from './column.js';

export interface SpilledColumn {
  readonly column: Column;
  readonly validity: number | undefined;
  readonly values: number;
  readonly offsets: number;
  readonly children: readonly SpilledColumn[];
  readonly dictionary: SpilledColumn | undefined;
}

/** The column must not be a constant. */
export function spillColumn(column: Column, file: SpillFile): SpilledColumn {
  const { length, layout, validity, values, offsets, width } = column;
  const dictionary = dictionaryOf(column);
  return {
    column,
    validity: validity ? file.append(validity, length) : undefined,
    values: file.append(values, layout === 'text' ? storedSize(column) : length * width),
    offsets: file.append(offsets, offsets ? 4 * (length + 1) : 0),
    children: column.children.map((child) => spillColumn(child, file)),
    dictionary: dictionary && !dictionary.isShared ? spillColumn(dictionary.values, file) : undefined,
  };
}

/** Some rows of a spilled column, on any thread. */
export function readSpilled(local: LocalFile, spilled: SpilledColumn, start: number, length: number): Column {
  const { column, dictionary } = spilled;
  const read = (position: number, size: number): number =>
    loadRange({ local }, { start: position, end: position + size });
  const offsets = column.offsets && read(spilled.offsets + 4 * start, 4 * (length + 1));
  const first = offsets ? intsAt(offsets, 1)[0] : start;
  const count = offsets ? intsAt(offsets + 4 * length, 1)[0] - first : length;
  if (offsets) kernels.rebaseOffsets(offsets, length, 0);
  const width = column.layout === 'text' ? 1 : column.width;
  return {
    ...column,
    length,
    offsets,
    validity: spilled.validity === undefined ? 0 : read(spilled.validity + start, length),
    values: width && read(spilled.values + first * width, count * width),
    children: spilled.children.map((child) => readSpilled(local, child, first, count)),
    encoding: dictionary
      ? {
          ...(column.encoding as DictionaryEncoding),
          values: readSpilled(local, dictionary, 0, dictionary.column.length),
        }
      : column.encoding,
  };
}
