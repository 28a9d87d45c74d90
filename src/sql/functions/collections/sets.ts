// Arrays as sets. Results keep the order in which their elements first occur.
import type { Column } from '../../../columns/column.js';
import { and, andNot, not, or, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { expand, keepWhere } from '../../../columns/select.js';
import { arrayOf, BOOLEAN, type DataType } from '../../../types/data-type.js';
import { cast } from '../../casts/cast.js';
import { requireOrderable } from '../../signatures/coercion.js';
import type { Expression } from '../../expressions/expression.js';
import type { Binding, SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { asArray, asOrderableArray, elementType, requireTyped, sharedType } from './arguments.js';
import {
  concatLists,
  elementsOf,
  filterElements,
  firstOccurrences,
  hasNullElement,
  matchElements,
  normalized,
} from './lists.js';

/** The elements of all arguments, once each. */
const union = operation('array_union', {
  run(parts, call) {
    const lists = parts.length > 1 ? concatLists(parts) : parts[0];
    return normalized(filterElements(lists, firstOccurrences(lists, elementType(call))), call.type);
  },
});

const sift = operation<{ keepsShared: boolean }>('array_intersect', {
  run([given, others], call) {
    const [lists, type] = [expand(given), elementType(call)];
    const shared = validFlags(matchElements(lists, others, type));
    const kept = (call.options.keepsShared ? and : andNot)(firstOccurrences(lists, type), shared);
    return normalized(filterElements(lists, kept), call.type);
  },
});

const hasElements = (lists: Column): Column =>
  kernels.anyInLists(lists, validFlags({ ...elementsOf(lists), validity: 0 }));

/** Without a shared element, a null among the elements makes the answer unknown, unless an array is empty. */
function overlapping(lists: Column, others: Column, type: DataType): Column {
  const shared = and(validFlags(matchElements(lists, others, type)), validFlags(elementsOf(lists)));
  const found = kernels.anyInLists(lists, shared);
  if (!elementsOf(lists).validity && !elementsOf(others).validity) return found;
  const doubtful = and(or(hasNullElement(lists), hasNullElement(others)), and(hasElements(lists), hasElements(others)));
  return keepWhere(found, or(found, not(doubtful)));
}

const overlap = operation('arrays_overlap', {
  run: ([a, b], { args: [first] }) =>
    a.constant ? overlapping(b, a, elementType(first)) : overlapping(a, b, elementType(first)),
});

function arraysOfOneType(args: readonly Expression[], binding: Binding): Expression[] {
  requireTyped(args, binding);
  const [a, b] = args.map((arg, index) => asArray(arg, index, binding).type.element);
  const type = arrayOf(sharedType(a, b, binding));
  requireOrderable(type);
  return args.map((arg) => cast(arg, type, binding));
}

function bindCombination(given: readonly Expression[], binding: Binding): Expression {
  const args = arraysOfOneType(given, binding);
  if (binding.name === 'array_union') return union(args[0].type, args, undefined);
  return sift(args[0].type, args, { keepsShared: binding.name === 'array_intersect' });
}

export const SET_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['array_distinct'],
    arity: [1, 1],
    bind([arg], binding) {
      const array = asOrderableArray(arg, binding);
      return union(array.type, [array], undefined);
    },
  },
  { names: ['array_union', 'array_intersect', 'array_except'], arity: [2, 2], bind: bindCombination },
  {
    names: ['arrays_overlap'],
    arity: [2, 2],
    bind: (args, binding) => overlap(BOOLEAN, arraysOfOneType(args, binding), undefined),
  },
];
