// Columns out of shared memory, as Arrow's buffers in plain objects that a worker can hand over.
import { copyOut } from '../memory/copy.js';
import { kernels } from '../memory/kernels.js';
import type { DictionaryEncoding } from '../memory/record.js';
import { FlintheadError, quoteName, unsupported } from '../types/errors.js';
import { type Column, storedSize } from './column.js';
import { codesOf, withDictionary, withoutDictionary } from './dictionary.js';
import { validFlags } from './flags.js';
import type { Layout } from './layout.js';
import { expand, gather } from './select.js';

export interface Buffers {
  length: number;
  nullCount: number;
  validity?: ArrayBuffer | undefined;
  offsets?: ArrayBuffer | undefined;
  values?: ArrayBuffer | undefined;
  /** The bytes that string views point into. */
  viewed?: ArrayBuffer | undefined;
  children: Buffers[];
  /** A dictionary's values, or the token of the Arrow dictionary that holds them. */
  dictionary?: Buffers | number | undefined;
}

const copied = (address: number, size: number): ArrayBuffer => copyOut(address, size).buffer;

function bitmap(flags: number, length: number): ArrayBuffer {
  return copied(kernels.packBits(flags, length), Math.ceil(length / 64) * 8);
}

function offsetsOf({ offsets, length }: Column, isLarge: boolean): ArrayBuffer {
  return isLarge ? copied(kernels.widenOffsets(offsets, length), 8 * (length + 1)) : copied(offsets, 4 * (length + 1));
}

function fixedListElements(lists: Column, size: number): Column {
  const rows = kernels.fixedListElements(lists, size);
  if (rows.length !== lists.length * size)
    throw new FlintheadError('INVALID_INPUT', `A list of the fixed size ${size} has another number of elements.`);
  return gather(lists.children[0], rows);
}

function dictionaryContents(column: Column, layout: Layout & { kind: 'dictionary' }): Partial<Buffers> {
  const { values, token } = column.encoding as DictionaryEncoding;
  if (token === undefined && values.length > layout.maxValues)
    throw unsupported(
      `A dictionary for ${quoteName(layout.name)}, with ${values.length} values for ${8 * layout.width}-bit indices,`,
      'Give the column wider indices, or no dictionary.',
    );
  const codes = column.width === layout.width ? column : kernels.resizeIntegers(codesOf(column), layout.width, false);
  return {
    values: copied(codes.values, column.length * layout.width),
    dictionary: token ?? exportColumn(values, layout.values),
  };
}

function contents(column: Column, layout: Layout): Partial<Buffers> {
  const { length, values } = column;
  switch (layout.kind) {
    case 'null':
      return {};
    case 'bits':
      return { values: bitmap(values, length) };
    case 'fixed': {
      const resized = column.width === layout.width ? column : kernels.resizeDecimals(column, layout.width);
      return { values: copied(resized.values, length * layout.width) };
    }
    case 'text':
      return { offsets: offsetsOf(column, layout.isLarge), values: copied(values, storedSize(column)) };
    case 'view':
      return {
        values: copied(kernels.textToViews(column).values, 16 * length),
        viewed: copied(values, storedSize(column)),
      };
    case 'list':
      return {
        offsets: offsetsOf(column, layout.isLarge),
        children: [exportColumn(column.children[0], layout.element)],
      };
    case 'fixed-list':
      return { children: [exportColumn(fixedListElements(column, layout.size), layout.element)] };
    case 'struct':
      return { children: column.children.map((field, index) => exportColumn(field, layout.fields[index])) };
    case 'dictionary':
      return dictionaryContents(column, layout);
  }
}

export function exportColumn(source: Column, layout: Layout): Buffers {
  const column = (layout.kind === 'dictionary' ? withDictionary : withoutDictionary)(expand(source));
  const { length } = column;
  const nullCount = column.validity ? length - kernels.countFlags(validFlags(column)) : 0;
  const validity = nullCount ? bitmap(column.validity, length) : undefined;
  const { offsets, values, viewed, children = [], dictionary } = contents(column, layout);
  return { length, nullCount, validity, offsets, values, viewed, children, dictionary };
}
