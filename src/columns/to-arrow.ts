import * as arrow from 'apache-arrow';
import { Type } from 'apache-arrow';
import { childFields, toArrowType, valuesClass } from '../types/arrow.js';
import type { DataType } from '../types/data-type.js';
import type { Column } from './column.js';
import { type Buffers, exportColumn } from './export.js';
import { type Data, type Dictionary, fixedEncoding, hasLargeOffsets, valueWidth } from './from-arrow.js';
import { type Layout, standardLayout } from './layout.js';

type ViewClass = new (buffer: ArrayBuffer) => never;

const view = (View: unknown, buffer: ArrayBuffer | undefined): undefined => buffer && new (View as ViewClass)(buffer);

/** Wraps exported buffers without a copy. */
export function toData(buffers: Buffers, type: arrow.DataType, dictionaryNamed?: (token: number) => Dictionary): Data {
  const { length, nullCount, validity, offsets, values, viewed, dictionary } = buffers;
  if (type.typeId === arrow.Type.Null) return new arrow.Data(type, 0, length, length);
  const children = buffers.children.map((child, index) =>
    toData(child, childFields(type)[index].type, dictionaryNamed),
  );
  const offsetsView = offsets?.byteLength === 8 * (length + 1) ? BigInt64Array : Int32Array;
  const views = [
    view(offsetsView, offsets),
    view(valuesClass(type), values),
    new Uint8Array(validity ?? new ArrayBuffer(0)),
  ];
  return new arrow.Data(
    type,
    0,
    length,
    nullCount,
    views as never,
    children,
    typeof dictionary === 'number'
      ? dictionaryNamed?.(dictionary)
      : dictionary &&
          new arrow.Vector([
            toData(dictionary, (type as arrow.Dictionary<arrow.DataType>).dictionary, dictionaryNamed),
          ]),
    viewed ? [new Uint8Array(viewed)] : [],
  );
}

/** A decoded column as data of its standard Arrow type. */
export const standardData = (column: Column, type: DataType): Data =>
  toData(exportColumn(column, standardLayout(type)), toArrowType(type));

export function layoutOf({ name, type }: { readonly name: string; readonly type: arrow.DataType }): Layout {
  const children = childFields(type).map(layoutOf);
  switch (type.typeId) {
    case Type.Null:
      return { kind: 'null' };
    case Type.Bool:
      return { kind: 'bits' };
    case Type.Utf8:
    case Type.Binary:
    case Type.LargeUtf8:
    case Type.LargeBinary:
      return { kind: 'text', isLarge: hasLargeOffsets(type) };
    case Type.Utf8View:
    case Type.BinaryView:
      return { kind: 'view' };
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return { kind: 'list', isLarge: hasLargeOffsets(type), element: children[0] };
    case Type.FixedSizeList:
      return { kind: 'fixed-list', size: (type as arrow.FixedSizeList).listSize, element: children[0] };
    case Type.Struct:
    case Type.Union:
      return { kind: 'struct', fields: children };
    case Type.Dictionary: {
      const { indices, dictionary } = type as arrow.Dictionary<arrow.DataType, arrow.Int32>;
      const maxValues = 2 ** (indices.bitWidth - Number(indices.isSigned));
      return {
        kind: 'dictionary',
        name,
        width: indices.bitWidth / 8,
        maxValues,
        values: layoutOf({ name, type: dictionary }),
      };
    }
    default: {
      const width = valueWidth(new arrow.Data(type, 0, 0));
      return { kind: 'fixed', width, encoding: fixedEncoding(type) };
    }
  }
}
