// Sorting arrays, and finding their least and greatest elements.
import { withScratch } from '../../../memory/arena.js';
import { type Column, fixedColumn } from '../../../columns/column.js';
import { not, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare, encodeKeys, keysOf } from '../../../columns/keys.js';
import { allRows, elementOwners, expand, gather } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { BOOLEAN, DOUBLE, INT } from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { evaluate } from '../../expressions/evaluate.js';
import { type Expression, type Lambda, literal } from '../../expressions/expression.js';
import { type Binding, PARAMETER_LABEL, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { randomValue } from '../random/sequences.js';
import { asArray, asExactly, asOrderableArray, elementType, wrongType } from './arguments.js';
import { applyLambda, bindLambda, closureOf, lambdaOperation, collectionArgument } from './lambdas.js';
import { elementsOf, firstFlagged, withElements } from './lists.js';

const extreme = operation<{ greatest: boolean }>('array_max', {
  run: ([lists], { type, options }) =>
    gather(elementsOf(lists), kernels.extremeInLists(lists, keysOf(elementsOf(lists), type), options.greatest)),
});

const reordered = (lists: Column, order: Column): Column =>
  withElements(lists, gather(elementsOf(lists), { ...order, distinct: true }));

const sort = operation<{ descending: boolean; nullsLast: boolean }>('sort_array', {
  handlesNulls: true,
  run([lists], call) {
    const column = elementsOf(lists);
    const keys = encodeKeys([{ column, type: elementType(call), ...call.options }], column.length);
    return reordered(lists, kernels.sortWithinLists(lists, keys));
  },
});

function bindSortArray(args: readonly Expression[], binding: Binding): Expression {
  const array = asOrderableArray(args[0], binding);
  if (args.length > 1) asExactly(args[1], BOOLEAN, 1, binding);
  const ascending = args.length === 1 || requireConstant(args, 1, binding);
  if (ascending === null) return literal(null, array.type);
  return sort(array.type, [array], { descending: !ascending, nullsLast: !ascending });
}

/** Java sorts fewer elements than this by insertion alone. A power of two. */
const RUN_SIZE = 32;

/** Flags the pairs of element numbers in which the first comes before the second. */
type Comparator = (firsts: Column, seconds: Column) => Column;

/** Answers a kernel's questions, round by round, until it has none. */
function runToEnd(advance: typeof kernels.advanceSortRuns, state: number, order: Column, precedes: Comparator): void {
  const [firsts, seconds] = [fixedColumn(order.length, 4), fixedColumn(order.length, 4)];
  let length = advance(state, order, fixedColumn(0, 1), firsts, seconds);
  while (length > 0) {
    const asked = [
      { ...firsts, length },
      { ...seconds, length },
    ] as const;
    length = withScratch(() => advance(state, order, precedes(...asked), firsts, seconds));
  }
}

function orderBy(lists: Column, precedes: Comparator): Column {
  let order: Column = allRows(elementsOf(lists).length);
  runToEnd(kernels.advanceSortRuns, kernels.startSortRuns(lists, RUN_SIZE), order, precedes);
  for (let size = RUN_SIZE, longest = kernels.longestList(lists); size < longest; size *= 2) {
    const bounds = kernels.startSortMerge(lists, size);
    runToEnd(kernels.advanceSortMerge, bounds, order, precedes);
    order = kernels.finishSortMerge(bounds, order, lists, size);
  }
  return order;
}

const sortByComparator = lambdaOperation('array_sort', (call, batch) => {
  const lists = expand(evaluate(call.args[0], batch));
  const [comparator, owners, type] = [closureOf(call, batch), elementOwners(lists), elementType(call)];
  const precedes: Comparator = (firsts, seconds) => {
    const pair = [firsts, seconds].map((places) => gather(elementsOf(lists), places));
    const signs = comparator(gather(owners, firsts), pair);
    const row = firstFlagged(not(validFlags(signs)));
    if (row === undefined) return compare('less', signs, constantOf(0, INT, signs.length), INT);
    const shown = pair.map((values) => showValue(valueAt(values, type, row), type)).join(' and ');
    throw new FlintheadError(
      'COMPARATOR_RETURNS_NULL',
      `The comparator of array_sort gives null for ${shown}. It must give a negative int, 0 or a positive int.`,
    );
  };
  return reordered(lists, orderBy(lists, precedes));
});

function bindArraySort(args: readonly (Expression | Lambda)[], binding: Binding): Expression {
  const array = asArray(collectionArgument(args, 0, binding), 0, binding);
  if (args.length === 1)
    return sort(array.type, [asOrderableArray(array, binding)], { descending: false, nullsLast: true });
  const { parameters, body } = bindLambda(args[1], [array.type.element, array.type.element], binding);
  if (body.type.kind !== 'int') throw wrongType(body, 1, 'a lambda that gives int', binding);
  return sortByComparator(array.type, [array, body], { parameters }, 'raise');
}

function defaultComparatorLabel(x: string): string {
  const isNull = `(${x} IS NULL)`;
  const cases = [
    `(${isNull} AND ${isNull}), 0`,
    `${isNull}, 1`,
    `${isNull}, -1`,
    `(${x} < ${x}), -1`,
    `(${x} > ${x}), 1`,
  ];
  return `lambdafunction(${cases.reduceRight((otherwise, branch) => `(IF(${branch}, ${otherwise}))`, '0')}, ${x}, ${x})`;
}

/** Sorts by a number that its lambda draws for each element. */
const shuffle = lambdaOperation('shuffle', (call, batch) => {
  const lists = expand(evaluate(call.args[0], batch));
  const draws = applyLambda(call, batch, elementOwners(lists), []);
  return reordered(lists, kernels.sortWithinLists(lists, keysOf(draws, DOUBLE)));
});

function bindShuffle(args: readonly Expression[], binding: Binding): Expression {
  if (args.length > 1) throw unsupported('shuffle with a seed', 'Leave out the seed.');
  const array = asArray(args[0], 0, binding);
  return shuffle(array.type, [array, randomValue(DOUBLE, { kind: 'uniform' }, undefined)], { parameters: [] });
}

export const ORDERING_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['array_min', 'array_max'],
    arity: [1, 1],
    bind([arg], binding) {
      const array = asOrderableArray(arg, binding);
      return extreme(array.type.element, [array], { greatest: binding.name === 'array_max' });
    },
  },
  {
    names: ['sort_array'],
    arity: [1, 2],
    label: ([array, ascending = 'true']) => `sort_array(${array}, ${ascending})`,
    differences: '0.0 and -0.0 keep their order. Spark puts -0.0 first where it knows that the array holds no null.',
    bind: bindSortArray,
  },
  {
    names: ['array_sort'],
    arity: [1, 2],
    differences: `In arrays of ${RUN_SIZE} elements or more, a comparator that contradicts itself, such as one that never gives 0, may leave another order than in Spark.`,
    label: ([array, comparator = defaultComparatorLabel(PARAMETER_LABEL)]) => `array_sort(${array}, ${comparator})`,
    bindLambdas: bindArraySort,
  },
  { names: ['shuffle'], arity: [1, 2], differences: 'A seed is refused.', bind: bindShuffle },
];
