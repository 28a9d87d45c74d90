// Making maps and taking them apart.
import { type Column, structColumn } from '../../../columns/column.js';
import { not, or, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { expand, keepWhere } from '../../../columns/select.js';
import { valueAt } from '../../../columns/values.js';
import {
  arrayOf,
  containsType,
  type DataType,
  entryType,
  INT,
  isFloating,
  mapOf,
  type MapType,
  STRING,
  typeName,
  VOID,
} from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { mismatch, unify } from '../../signatures/coercion.js';
import { isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import type { Binding, SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { asArray, asMap, elementType, requireTyped, wrongType } from './arguments.js';
import { arrayFrom } from './arrays.js';
import {
  concatLists,
  elementsOf,
  firstFlagged,
  firstOccurrences,
  hasNullElement,
  normalized,
  nullWith,
  withElements,
} from './lists.js';

/** The keys (0) or the values (1) of maps, as lists. */
export const partOfEntries = (maps: Column, part: 0 | 1): Column => withElements(maps, elementsOf(maps).children[part]);

/** Maps from lists of keys, and a value for each key. */
export function mapsOf(keyLists: Column, values: Column): Column {
  return withElements(keyLists, structColumn(values.length, [elementsOf(keyLists), values]));
}

/** Raises Spark's error for the first key that is null, or that its map has twice. The maps may not be constant. */
export function requireDistinctKeys(maps: Column, keyType: DataType): void {
  const keyLists = partOfEntries(maps, 0);
  const keys = elementsOf(keyLists);
  const position = firstFlagged(or(not(firstOccurrences(keyLists, keyType)), not(validFlags(keys))));
  if (position === undefined) return;
  const key = valueAt(keys, keyType, position);
  if (key === null) throw new FlintheadError('NULL_MAP_KEY', "A map's key is null. Filter it out, or replace it.");
  throw new FlintheadError(
    'DUPLICATED_MAP_KEY',
    `The key ${showValue(key, keyType)} is in a map twice. Remove one of the two entries first.`,
  );
}

/** Lists of entries as maps. */
export function checkedMaps(entries: Column, type: DataType): Column {
  requireDistinctKeys(entries, (type as MapType).key);
  return entries;
}

/** Where Spark adds entries one by one, a key of -0.0 becomes 0.0. */
export function withPlainZeroKeys(maps: Column, type: DataType): Column {
  const { key } = type as MapType;
  if (!isFloating(key)) return maps;
  return mapsOf(normalized(partOfEntries(maps, 0), arrayOf(key)), elementsOf(maps).children[1]);
}

export function mapType(key: DataType, value: DataType): MapType {
  if (containsType(key, (part) => part.kind === 'map'))
    throw mismatch(`A map's key cannot be or hold a map, but is ${typeName(key)}.`);
  return mapOf(key, value);
}

const fromArrays = operation('map_from_arrays', {
  throws: true,
  run(args, { type }) {
    const [keys, values] = args.map((arg) => nullWith(expand(arg), args));
    const sizes = [keys, values].map((lists) => kernels.rowSizes(lists));
    const row = firstFlagged(not(compare('equal', sizes[0], sizes[1], INT)));
    if (row === undefined) return checkedMaps(mapsOf(keys, elementsOf(values)), type);
    const [keyCount, valueCount] = sizes.map((size) => valueAt(size, INT, row) as number);
    throw new FlintheadError(
      'MAP_KEY_VALUE_DIFF_SIZES',
      `A map cannot be made of ${keyCount} keys and ${valueCount} values. Give arrays of one size.`,
    );
  },
});

function bindFromArrays(args: readonly Expression[], binding: Binding): Expression {
  const [keys, values] = args.map((arg, index) => asArray(arg, index, binding));
  return fromArrays(mapType(elementType(keys), elementType(values)), [keys, values], undefined);
}

function bindMap(args: readonly Expression[], binding: Binding): Expression {
  if (args.length === 0) return literal([], mapOf(VOID, VOID));
  if (args.length % 2) throw new FlintheadError('WRONG_NUM_ARGS', 'map takes keys and values in pairs.');
  const arrays = ["A map's keys", "A map's values"].map((what, part) =>
    arrayFrom(
      args.filter((_, index) => index % 2 === part),
      binding,
      what,
    ),
  );
  const map = bindFromArrays(arrays, binding);
  // Spark builds a constant map entry by entry.
  return isFloating(elementType(arrays[0])) && isConstant(map) ? concatMaps(map.type, [map], undefined) : map;
}

/** A null entry makes its map null. */
const fromEntries = operation('map_from_entries', {
  throws: true,
  run([given], { type }) {
    const lists = elementsOf(given).validity ? keepWhere(given, not(hasNullElement(given))) : given;
    return withPlainZeroKeys(checkedMaps(withElements(lists, { ...elementsOf(lists), validity: 0 }), type), type);
  },
});

function bindFromEntries([arg]: readonly Expression[], binding: Binding): Expression {
  const entry = arg.type.kind === 'array' ? arg.type.element : undefined;
  if (entry?.kind !== 'struct' || entry.fields.length !== 2)
    throw wrongType(arg, 0, 'an array of structs of two fields', binding);
  return fromEntries(mapType(entry.fields[0].type, entry.fields[1].type), [arg], undefined);
}

const concatMaps = operation('map_concat', {
  throws: true,
  handlesNulls: true,
  run: (parts, { type }) => withPlainZeroKeys(checkedMaps(nullWith(concatLists(parts), parts), type), type),
});

function bindConcat(args: readonly Expression[], binding: Binding): Expression {
  if (args.length === 0) return literal([], mapOf(STRING, STRING));
  requireTyped(args, binding);
  const maps = unify(
    args.map((arg, index) => asMap(arg, index, binding)),
    binding,
    'The maps to concatenate',
  );
  return concatMaps(maps[0].type, maps, undefined);
}

const takeApart = operation<{ part: 0 | 1 | undefined }>('map_entries', {
  handlesNulls: true,
  run: ([maps], { options: { part } }) => (part === undefined ? maps : partOfEntries(maps, part)),
});

function bindParts([arg]: readonly Expression[], binding: Binding): Expression {
  const map = asMap(arg, 0, binding);
  if (binding.name === 'map_keys') return takeApart(arrayOf(map.type.key), [map], { part: 0 });
  if (binding.name === 'map_values') return takeApart(arrayOf(map.type.value), [map], { part: 1 });
  return takeApart(arrayOf(entryType(map.type)), [map], { part: undefined });
}

export const MAP_FUNCTIONS: readonly SqlFunction[] = [
  { names: ['map'], arity: [0, Infinity], bind: bindMap },
  { names: ['map_from_arrays'], arity: [2, 2], bind: bindFromArrays },
  { names: ['map_from_entries'], arity: [1, 1], bind: bindFromEntries },
  { names: ['map_concat'], arity: [0, Infinity], bind: bindConcat },
  { names: ['map_keys', 'map_values', 'map_entries'], arity: [1, 1], bind: bindParts },
];
