import * as arrow from 'apache-arrow';
import { childFields, valuesClass } from '../types/arrow.js';
import type { Buffers } from './export.js';
import type { Data } from './from-arrow.js';

type ViewClass = new (buffer: ArrayBuffer) => never;

const view = (View: unknown, buffer: ArrayBuffer | undefined): undefined => buffer && new (View as ViewClass)(buffer);

/** Wraps exported buffers without a copy. Dictionaries are those of `origin`, the data that the rows came from. */
export function toData(buffers: Buffers, type: arrow.DataType, origin?: Data): Data {
  const { length, nullCount, validity, offsets, values, viewed } = buffers;
  if (type.typeId === arrow.Type.Null) return new arrow.Data(type, 0, length, length);
  const children = buffers.children.map((child, index) =>
    toData(child, childFields(type)[index].type, origin?.children[index] as Data | undefined),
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
    origin?.dictionary,
    viewed ? [new Uint8Array(viewed)] : [],
  );
}
