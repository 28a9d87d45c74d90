// Finding an element by its index, its value or its key.
import { asConstant, type Column, storedRows } from '../../../columns/column.js';
import { and, not, or, trueFlags, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare, keysOf } from '../../../columns/keys.js';
import { allRows, gather, keepWhere, type Rows } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { BIGINT, BOOLEAN, type DataType, INT, mapOf, type MapType } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { cast } from '../../casts/cast.js';
import { coerce, requireOrderable, tightestType, widerTypeWithoutText } from '../../signatures/coercion.js';
import { evaluate, evaluateWhere } from '../../expressions/evaluate.js';
import type { Call, Expression } from '../../expressions/expression.js';
import { SubBatch } from '../../expressions/batch.js';
import { argumentName, type Binding, type SqlFunction } from '../../signatures/function.js';
import { type CallBuilder, operation } from '../../expressions/operation.js';
import {
  arrayAndElement,
  asArray,
  asMap,
  asPosition,
  elementType,
  requireTyped,
  sharedType,
  typedArgument,
  wrongType,
} from './arguments.js';
import { elementsOf, firstFlagged, hasNullElement } from './lists.js';

interface Search {
  readonly lists: Column;
  /** For each wanted thing, the list to look in. */
  readonly rows: Rows;
  readonly wanted: Column;
  /** Neither the list nor the wanted thing is null. */
  readonly valid: Column;
}

/** An operation on a collection and something to look for. Within a lambda it reads a captured collection in place. */
function lookup<Options = void>(
  name: string,
  find: (search: Search, call: Call<Options>) => Column,
): CallBuilder<Options> {
  return operation<Options>(name, {
    control(call, batch) {
      const [collection, sought] = call.args;
      const { column: lists, rows } = (batch instanceof SubBatch ? batch.captured(collection) : undefined) ?? {
        column: evaluate(collection, batch),
        rows: allRows(batch.length),
      };
      const present = gather(validFlags(lists), rows);
      const wanted = evaluateWhere(sought, batch, present);
      const valid = and(present, validFlags(wanted));
      if (!lists.constant || !wanted.constant) return find({ lists, rows, wanted, valid }, call);
      const once = { lists, rows: allRows(1), wanted: storedRows(wanted), valid: { ...valid, length: 1 } };
      return asConstant(find(once, call), batch.length);
    },
  });
}

export interface Indexing {
  /** Indexes count from 1, or back from -1, and 0 is an error. */
  readonly fromOne: boolean;
  /** An index outside the array is an error. */
  readonly strict: boolean;
}

export function zeroIndexError(): FlintheadError {
  return new FlintheadError('INVALID_INDEX_OF_ZERO', 'The index 0 is invalid. The first element is 1, the last -1.');
}

function indexError({ lists, rows, wanted }: Search, row: number, fromOne: boolean): FlintheadError {
  const index = valueAt(wanted, INT, row) as number;
  if (fromOne && index === 0) return zeroIndexError();
  const size = valueAt(gather(kernels.rowSizes(lists), rows), INT, row) as number;
  return new FlintheadError(
    fromOne ? 'INVALID_ARRAY_INDEX_IN_ELEMENT_AT' : 'INVALID_ARRAY_INDEX',
    `The index ${index} is outside an array of ${size} elements. Use ${fromOne ? 'try_element_at' : 'get'}() to have null instead.`,
  );
}

const pickElement = lookup<Indexing>('element-at', (search, { options: { fromOne, strict }, onFailure }) => {
  const { lists, rows, wanted, valid } = search;
  const places = kernels.elementsAt(lists, rows, wanted, fromOne);
  if (onFailure && places.validity) {
    const refused = strict ? not(validFlags(places)) : compare('equal', wanted, constantOf(0, INT, rows.length), INT);
    const row = firstFlagged(and(valid, refused));
    if (row !== undefined) throw indexError(search, row, fromOne);
  }
  return gather(elementsOf(lists), places);
});

export function elementAt(array: Expression, index: Expression, indexing: Indexing): Expression {
  const mayBeZero = index.kind !== 'literal' || index.value === 0;
  const raises = indexing.strict || (indexing.fromOne && mayBeZero);
  return pickElement(elementType(array), [array, index], indexing, raises ? 'raise' : undefined);
}

/** The number of the first of each list's `members` that is the wanted value. */
function placesOf({ lists, rows, wanted }: Search, members: Column, type: DataType): Column {
  return kernels.findKeysInLists(lists, keysOf(members, type), rows, keysOf(wanted, type));
}

/** No key is null, so a null finds nothing. */
const pickValue = lookup('map-value', (search, { args: [, { type }] }) => {
  const [keys, values] = elementsOf(search.lists).children;
  return gather(values, placesOf(search, keys, type));
});

export const valueOfKey = (map: Expression, key: Expression): Expression =>
  pickValue((map.type as MapType).value, [map, key], undefined);

/** Whether each list's `members` hold the wanted value. */
function holds(search: Search, members: Column, type: DataType): Column {
  const { lists, rows, wanted } = search;
  if (!wanted.constant) return validFlags(placesOf(search, members, type));
  const equal = compare('equal', members, { ...wanted, length: members.length }, type);
  return gather(kernels.anyInLists(lists, trueFlags({ ...equal, validity: members.validity })), rows);
}

const containsElement = lookup('array_contains', (search, { args: [, { type }] }) => {
  const { lists, rows, valid } = search;
  const found = holds(search, elementsOf(lists), type);
  if (!elementsOf(lists).validity) return keepWhere(found, valid);
  return keepWhere(found, and(valid, or(found, not(gather(hasNullElement(lists), rows)))));
});

const containsKey = lookup('map_contains_key', (search, { args: [, { type }] }) =>
  keepWhere(holds(search, elementsOf(search.lists).children[0], type), search.valid),
);

const positionOf = lookup('array_position', (search, { args: [, { type }] }) => {
  const { lists, rows, valid } = search;
  return keepWhere(kernels.positionsInLists(lists, rows, placesOf(search, elementsOf(lists), type)), valid);
});

function mapAndKey(map: Expression, key: Expression, binding: Binding, rule = tightestType): [Expression, Expression] {
  const { type } = asMap(map, 0, binding);
  const keyType = sharedType(type.key, key.type, binding, rule);
  requireOrderable(keyType);
  return [cast(map, mapOf(keyType, type.value), binding), cast(key, keyType, binding)];
}

function bindElementAt([collection, key]: readonly Expression[], binding: Binding): Expression {
  if (collection.type.kind === 'map') return valueOfKey(...mapAndKey(collection, key, binding));
  if (collection.type.kind !== 'array') throw wrongType(collection, 0, 'an array or a map', binding);
  const strict = binding.ansi && binding.name === 'element_at';
  return elementAt(collection, asPosition(key, 1, binding), { fromOne: true, strict });
}

function searchArguments(args: readonly Expression[], binding: Binding, rule = tightestType): Expression[] {
  if (binding.name === 'array_contains') requireTyped(args, binding);
  requireOrderable(args[1].type);
  return arrayAndElement(args[0], args[1], binding, rule);
}

export const ARRAY_LOOKUPS: readonly SqlFunction[] = [
  {
    names: ['element_at', 'try_element_at'],
    arity: [2, 2],
    differences:
      'A null index gives null. In ANSI mode Spark gives some element instead where it knows that the array holds no null.',
    bind: bindElementAt,
  },
  {
    names: ['get'],
    arity: [2, 2],
    bind: ([array, index], binding) =>
      elementAt(
        asArray(typedArgument(array, 0, binding), 0, binding),
        coerce(index, INT, binding, argumentName(1, binding)),
        {
          fromOne: false,
          strict: false,
        },
      ),
  },
  {
    names: ['array_contains'],
    arity: [2, 2],
    bind: (args, binding) => containsElement(BOOLEAN, searchArguments(args, binding, widerTypeWithoutText), undefined),
  },
  {
    names: ['array_position'],
    arity: [2, 2],
    bind: (args, binding) => positionOf(BIGINT, searchArguments(args, binding), undefined),
  },
];

export const MAP_LOOKUPS: readonly SqlFunction[] = [
  {
    names: ['map_contains_key'],
    arity: [2, 2],
    bind([map, key], binding) {
      requireTyped([map, key], binding);
      return containsKey(BOOLEAN, mapAndKey(map, key, binding, widerTypeWithoutText), undefined);
    },
  },
];
