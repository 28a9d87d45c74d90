// Columns out of shared memory, as Arrow's buffers in plain objects that a worker can hand over.
import { childTypes, type DataType } from '../types/data-type.js';
import { type Column, storedSize } from './column.js';
import { copyOut } from '../memory/copy.js';
import { validFlags } from './flags.js';
import { kernels } from '../memory/kernels.js';
import { expand } from './select.js';

export interface Buffers {
  length: number;
  nullCount: number;
  validity?: ArrayBuffer | undefined;
  offsets?: ArrayBuffer | undefined;
  values?: ArrayBuffer | undefined;
  /** The bytes that string views point into. */
  viewed?: ArrayBuffer | undefined;
  children: Buffers[];
}

const copied = (address: number, size: number): ArrayBuffer => copyOut(address, size).buffer;

function bitmap(flags: number, length: number): ArrayBuffer {
  return copied(kernels.packBits(flags, length), Math.ceil(length / 64) * 8);
}

function offsetsOf({ offsets, length, encoding }: Column): ArrayBuffer {
  if (encoding?.kind === 'large') return copied(kernels.widenOffsets(offsets, length), 8 * (length + 1));
  return copied(offsets, 4 * (length + 1));
}

function contents(column: Column, type: DataType): Partial<Buffers> {
  const { layout, length, values, encoding } = column;
  if (layout === 'fixed')
    return {
      values: type.kind === 'boolean' && !encoding ? bitmap(values, length) : copied(values, length * column.width),
    };
  if (layout === 'text') {
    const bytes = copied(values, storedSize(column));
    if (encoding?.kind === 'view')
      return { values: copied(kernels.textToViews(column).values, 16 * length), viewed: bytes };
    return { offsets: offsetsOf(column), values: bytes };
  }
  const types = childTypes(type);
  const children = column.children.map((child, index) => exportColumn(child, types[index]));
  return layout === 'struct' || encoding?.kind === 'fixed-list'
    ? { children }
    : { offsets: offsetsOf(column), children };
}

/** A column that was never decoded comes out in the Arrow form in which it came. */
export function exportColumn(source: Column, type: DataType): Buffers {
  const column = expand(source);
  const { length } = column;
  const nullCount = column.validity ? length - kernels.countFlags(validFlags(column)) : 0;
  const validity = nullCount ? bitmap(column.validity, length) : undefined;
  const { offsets, values, viewed, children = [] } = contents(column, type);
  return { length, nullCount, validity, offsets, values, viewed, children };
}
