// Making, measuring and reshaping arrays.
import { type Column, fixedColumn, listColumn, storedRows, structColumn } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { and, not, validFlags } from '../../../columns/flags.js';
import { fillNulls } from '../../../columns/interleave.js';
import { compare, keysOf } from '../../../columns/keys.js';
import { elementOwners, expand, gather, keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { arrayOf, type DataType, INT, STRING, structOf, VOID } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import { requireOrderable, unify } from '../../signatures/coercion.js';
import { type Binding, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { arrayAndElement, asArray, asExactly, asPosition, requireTyped, wrongType } from './arguments.js';
import {
  concatLists,
  elementsOf,
  fillLists,
  filterElements,
  firstFlagged,
  hasNullElement,
  nullWith,
  padToLongest,
  singletons,
  withElements,
} from './lists.js';
import { zeroIndexError } from './lookups.js';

const makeArray = operation('array', { handlesNulls: true, run: (items) => concatLists(items.map(singletons)) });

/** An array of the items, in their common type. `what` names them in the error. */
export function arrayFrom(given: readonly Expression[], binding: Binding, what: string): Expression {
  if (given.length === 0) return literal([], arrayOf(VOID));
  const items = unify(given, binding, what);
  return makeArray(arrayOf(items[0].type), items, undefined);
}

const measure = operation<{ ofNull: number | null }>('size', {
  handlesNulls: true,
  run([lists], { options: { ofNull } }) {
    const sizes = { ...kernels.rowSizes(lists), validity: lists.validity };
    return ofNull === null ? sizes : fillNulls(sizes, constantOf(ofNull, INT, lists.length));
  },
});

function bindSize([arg]: readonly Expression[], binding: Binding): Expression {
  if (binding.name === 'array_size') return measure(INT, [asArray(arg, 0, binding)], { ofNull: null });
  if (!['array', 'map', 'void'].includes(arg.type.kind)) throw wrongType(arg, 0, 'an array or a map', binding);
  return measure(INT, [arg.type.kind === 'map' ? arg : asArray(arg, 0, binding)], { ofNull: binding.ansi ? null : -1 });
}

const slice = operation('slice', {
  run: ([lists, starts, counts]) =>
    fillLists(kernels.sliceLists(lists, starts, counts), elementsOf(lists), !lists.constant),
  failure: ([, start, count]) =>
    new FlintheadError(
      'INVALID_PARAMETER_VALUE',
      start === 0
        ? 'The start of slice is 0. The first element is 1, the last -1.'
        : `The length of slice is ${count as number}, but may not be negative.`,
    ),
});

function bindSlice([array, ...bounds]: readonly Expression[], binding: Binding): Expression {
  const args = coerceAll([asArray(array, 0, binding), ...bounds], ['any', INT], binding);
  return slice(args[0].type, args, undefined, 'raise');
}

const repeat = operation('array_repeat', {
  handlesNulls: true,
  run([values, counts]) {
    const numbered = kernels.repeatInLists(counts);
    return nullWith(withElements(numbered, expand(gather(values, elementsOf(numbered)))), [counts]);
  },
});

const insert = operation('array_insert', {
  handlesNulls: true,
  run([lists, positions, items], { onFailure }) {
    const numbered = kernels.insertInLists(lists, positions, items);
    if (onFailure && numbered.validity) {
      const atZero = and(not(validFlags(numbered)), and(validFlags(lists), validFlags(positions)));
      if (firstFlagged(atZero) !== undefined) throw zeroIndexError();
    }
    return fillLists(numbered, concat([elementsOf(lists), storedRows(items)]), !lists.constant && !items.constant);
  },
});

function bindInsert(array: Expression, position: Expression, item: Expression, binding: Binding): Expression {
  const [lists, element] = arrayAndElement(array, item, binding);
  const mayBeZero = position.kind !== 'literal' || position.value === 0;
  const args = [lists, asPosition(position, 1, binding), element];
  return insert(lists.type, args, undefined, mayBeZero ? 'raise' : undefined);
}

/** Flags the elements that equal their row's value. */
function equalElements(lists: Column, values: Column, type: DataType): Column {
  const elements = elementsOf(lists);
  if (values.constant)
    return and(compare('equal', elements, { ...values, length: elements.length }, type), validFlags(elements));
  return validFlags(
    kernels.findKeysInLists(singletons(values), keysOf(values, type), elementOwners(lists), keysOf(elements, type)),
  );
}

const remove = operation('array_remove', {
  run([given, values], { args: [, { type }] }) {
    const lists = expand(given);
    return filterElements(lists, not(equalElements(lists, values, type)));
  },
});

function bindRemove([array, element]: readonly Expression[], binding: Binding): Expression {
  const args = arrayAndElement(array, element, binding);
  requireOrderable(args[1].type);
  return remove(args[0].type, args, undefined);
}

const compact = operation('array_compact', {
  handlesNulls: true,
  run: ([lists]) => (elementsOf(lists).validity ? filterElements(lists, validFlags(elementsOf(lists))) : lists),
});

const flatten = operation('flatten', {
  run([outer]) {
    const inner = elementsOf(outer);
    const offsets = gather(
      fixedColumn(inner.length + 1, 4, inner.offsets),
      fixedColumn(outer.length + 1, 4, outer.offsets),
    );
    const lists = listColumn(outer.length, offsets.values, elementsOf(inner));
    return inner.validity ? keepWhere(lists, not(hasNullElement(outer))) : lists;
  },
});

function bindFlatten([arg]: readonly Expression[], binding: Binding): Expression {
  if (arg.type.kind !== 'array' || arg.type.element.kind !== 'array')
    throw wrongType(arg, 0, 'an array of arrays', binding);
  return flatten(arg.type.element, [arg], undefined);
}

const zip = operation('arrays_zip', {
  handlesNulls: true,
  run(parts) {
    const padded = padToLongest(parts);
    return withElements(padded[0], structColumn(elementsOf(padded[0]).length, padded.map(elementsOf)));
  },
});

function bindZip(args: readonly Expression[], binding: Binding): Expression {
  const arrays = args.map((arg, index) => asArray(arg, index, binding));
  const fields = arrays.map(({ type }, index) => ({
    name: binding.argumentNames[index] ?? `${index}`,
    type: type.element,
  }));
  const type = arrayOf(structOf(fields));
  return arrays.length ? zip(type, arrays, undefined) : literal([], type);
}

const join = operation('array_join', {
  run([given, separators, replacements]: readonly Column[]) {
    if (!replacements || !elementsOf(given).validity) return kernels.joinLists(given, separators);
    const lists = expand(given);
    const filled = fillNulls(elementsOf(lists), gather(replacements, elementOwners(lists)));
    return kernels.joinLists(withElements(lists, expand(filled)), separators);
  },
});

function bindJoin([array, ...texts]: readonly Expression[], binding: Binding): Expression {
  const strings = texts.map((text, index) => asExactly(text, STRING, index + 1, binding));
  return join(STRING, [...coerceAll([array], [arrayOf(STRING)], binding), ...strings], undefined);
}

export const ARRAY_FUNCTIONS: readonly SqlFunction[] = [
  { names: ['array'], arity: [0, Infinity], bind: (args, binding) => arrayFrom(args, binding, "An array's elements") },
  { names: ['size', 'cardinality', 'array_size'], arity: [1, 1], bind: bindSize },
  { names: ['slice'], arity: [3, 3], bind: bindSlice },
  {
    names: ['array_repeat'],
    arity: [2, 2],
    bind: ([value, count], binding) =>
      repeat(arrayOf(value.type), [value, asExactly(count, INT, 1, binding)], undefined),
  },
  {
    names: ['array_insert'],
    arity: [3, 3],
    bind([array, position, item], binding) {
      requireTyped([array, position], binding);
      return bindInsert(array, position, item, binding);
    },
  },
  {
    names: ['array_append', 'array_prepend'],
    arity: [2, 2],
    bind: ([array, item], binding) =>
      bindInsert(array, literal(binding.name === 'array_append' ? -1 : 1, INT), item, binding),
  },
  { names: ['array_remove'], arity: [2, 2], bind: bindRemove },
  {
    names: ['array_compact'],
    arity: [1, 1],
    bind([arg], binding) {
      const array = asArray(arg, 0, binding);
      return compact(array.type, [array], undefined);
    },
  },
  { names: ['flatten'], arity: [1, 1], bind: bindFlatten },
  { names: ['arrays_zip'], arity: [0, Infinity], bind: bindZip },
  {
    names: ['array_join'],
    arity: [2, 3],
    bind: bindJoin,
  },
];
