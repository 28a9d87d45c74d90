// How an Arrow type stores its values, as plain data. Columns leave the engine in the layout of their declared type,
// whatever form they had inside.
import { allocate, allocateFilled } from '../memory/arena.js';
import { childTypes, type DataType, isText, widthOf } from '../types/data-type.js';
import { type Column, type Encoding, filledColumn, listColumn, structColumn, textColumn } from './column.js';
import { dictionaryColumn } from './dictionary.js';

export type Layout =
  | { readonly kind: 'null' | 'bits' | 'view' }
  | { readonly kind: 'fixed'; readonly width: number; readonly encoding?: Encoding | undefined }
  | { readonly kind: 'text'; readonly isLarge: boolean }
  | { readonly kind: 'list'; readonly isLarge: boolean; readonly element: Layout }
  | { readonly kind: 'fixed-list'; readonly size: number; readonly element: Layout }
  | { readonly kind: 'struct'; readonly fields: readonly Layout[] }
  | {
      readonly kind: 'dictionary';
      readonly name: string;
      readonly width: number;
      readonly maxValues: number;
      readonly values: Layout;
    };

/** The layout of the Arrow type that `toArrowType` gives. */
export function standardLayout(type: DataType): Layout {
  if (type.kind === 'void') return { kind: 'null' };
  if (type.kind === 'boolean') return { kind: 'bits' };
  if (widthOf(type)) return { kind: 'fixed', width: widthOf(type) };
  if (isText(type)) return { kind: 'text', isLarge: false };
  const children = childTypes(type).map(standardLayout);
  return type.kind === 'struct'
    ? { kind: 'struct', fields: children }
    : { kind: 'list', isLarge: false, element: children[0] };
}

function zeros(layout: Layout, length: number): Column {
  const offsets = (): number => allocateFilled(4 * (length + 1), 0);
  switch (layout.kind) {
    case 'null':
    case 'bits':
      return filledColumn(length, 1, 0);
    case 'fixed':
      return { ...filledColumn(length, layout.width, 0), encoding: layout.encoding };
    case 'text':
    case 'view':
      return textColumn(length, offsets(), allocate(0));
    case 'list':
    case 'fixed-list':
      return listColumn(length, offsets(), nullsOf(layout.element, 0));
    case 'struct':
      return structColumn(
        length,
        layout.fields.map((field) => nullsOf(field, length)),
      );
    case 'dictionary':
      return dictionaryColumn(filledColumn(length, 4, 0), nullsOf(layout.values, 0));
  }
}

/** Null rows, in the form in which a column of this layout is loaded. */
export function nullsOf(layout: Layout, length: number): Column {
  return { ...zeros(layout, length), validity: allocateFilled(length, 0) };
}
