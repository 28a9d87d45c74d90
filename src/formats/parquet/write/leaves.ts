// Takes a field's column apart into its leaves, each with its levels; see assembly/parquet/levels.ts.
import { type Column, dictionaryOf, filledColumn, fixedColumn, storedSize } from '../../../columns/column.js';
import { decode, tidied } from '../../../columns/decode.js';
import { codesOf, dictionaryColumn, withoutDictionary } from '../../../columns/dictionary.js';
import { validFlags } from '../../../columns/flags.js';
import { expand, flaggedRows, gather } from '../../../columns/select.js';
import { allocate } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { FlintheadError } from '../../../types/errors.js';
import type { FieldLayout, LeafLayout } from './layout.js';

/** The slots on the way down to a leaf. */
export interface Slots {
  readonly definitions: Column;
  readonly repetitions: Column;
  readonly level: number;
  readonly floor: number;
  readonly depth: number;
}

export interface LeafColumn {
  /** Without nulls. It may be a dictionary. */
  readonly values: Column;
  readonly layout: LeafLayout;
  readonly slots: Slots;
}

function optional(column: Column, slots: Slots): Slots {
  const { definitions, floor } = slots;
  const level = slots.level + 1;
  if (floor === 0 && !column.validity) return { ...slots, level, definitions: filledColumn(column.length, 1, level) };
  return { ...slots, level, definitions: kernels.markPresent(definitions, column, floor, level) };
}

function withinLists(lists: Column, slots: Slots): Slots {
  const [level, depth] = [slots.level + 1, slots.depth + 1];
  const repeated = allocate(slots.definitions.length + storedSize(lists));
  const definitions = kernels.enterLists(
    slots.definitions,
    slots.repetitions,
    lists,
    slots.floor,
    level,
    depth,
    repeated,
  );
  return { definitions, repetitions: fixedColumn(definitions.length, 1, repeated), level, floor: level, depth };
}

/** Decodes what Parquet cannot hold as it is. A dictionary stays one. */
function storable(column: Column, layout: LeafLayout): Column {
  const dictionary = dictionaryOf(column);
  if (!dictionary) return JSON.stringify(column.encoding) === JSON.stringify(layout.encoding) ? column : decode(column);
  const { values } = dictionary;
  if (values.validity || values.length > column.length) return storable(withoutDictionary(column), layout);
  return dictionaryColumn(codesOf(column), storable(values, layout));
}

function leavesWithin(given: Column, layout: FieldLayout, outer: Slots, isKey = false): LeafColumn[] {
  const column = layout.kind === 'leaf' ? storable(expand(given), layout) : tidied(withoutDictionary(expand(given)));
  if (isKey && column.validity && kernels.countFlags(validFlags(column)) < column.length)
    throw new FlintheadError('NULL_MAP_KEY', 'A map has a null key, which Parquet cannot hold.');
  const own = isKey ? outer : optional(column, outer);
  if (layout.kind === 'leaf') {
    const values = column.validity ? gather({ ...column, validity: 0 }, flaggedRows(validFlags(column))) : column;
    return [{ values, layout, slots: own }];
  }
  const slots = layout.kind === 'struct' ? own : withinLists(column, own);
  const isMap = layout.kind === 'map';
  return (isMap ? column.children[0] : column).children.flatMap((child, index) =>
    leavesWithin(child, layout.fields[index], slots, isMap && index === 0),
  );
}

export function leafColumnsOf(column: Column, layout: FieldLayout): LeafColumn[] {
  const zeros = filledColumn(column.length, 1, 0);
  return leavesWithin(column, layout, { definitions: zeros, repetitions: zeros, level: 0, floor: 0, depth: 0 });
}
