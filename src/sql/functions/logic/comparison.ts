import { type Column, fixedColumn, storedSize, textColumn } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { and, not, or, validFlags } from '../../../columns/flags.js';
import { compare, keysOf } from '../../../columns/keys.js';
import { constantOf, fromValues } from '../../../columns/values.js';
import { allocateBytes, allocateInts, withScratch } from '../../../memory/arena.js';
import { copyOut } from '../../../memory/copy.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import { BOOLEAN, DOUBLE, FLOAT, INT } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { EmptyBatch } from '../../expressions/batch.js';
import { evaluate, isConstant, mayFail } from '../../expressions/evaluate.js';
import type { Expression, Literal, Settings } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import { requireOrderable, sameShape, unify, unifyForComparison } from '../../signatures/coercion.js';
import { infixLabel, simple, type SqlFunction } from '../../signatures/function.js';
import { allOf, anyOf } from './logic.js';

export type Comparator = '=' | '<' | '<=' | '>' | '>=';

export const comparison = operation<Comparator>('compare', {
  run([a, b], { args: [{ type }], options: comparator }) {
    if (comparator === '=') return a.constant ? compare('equal', b, a, type) : compare('equal', a, b, type);
    const less = comparator === '<' || comparator === '>=' ? compare('less', a, b, type) : compare('less', b, a, type);
    return comparator.endsWith('=') ? not(less) : less;
  },
});

const nullSafeEquality = operation('<=>', {
  handlesNulls: true,
  run([a, b], { args: [{ type }] }) {
    const [aValid, bValid] = [validFlags(a), validFlags(b)];
    return or(and(compare('equal', a, b, type), and(aValid, bValid)), not(or(aValid, bValid)));
  },
});

const nullTest = operation<{ wanted: boolean }>('isnull', {
  handlesNulls: true,
  run: ([column], { options }) => (options.wanted ? not(validFlags(column)) : validFlags(column)),
});

export const isNull = (operand: Expression): Expression => nullTest(BOOLEAN, [operand], { wanted: true });
export const isNotNull = (operand: Expression): Expression => nullTest(BOOLEAN, [operand], { wanted: false });

export function compared(comparator: Comparator | '<=>', a: Expression, b: Expression, settings: Settings): Expression {
  const args = unifyForComparison(a, b, settings, comparator === '=' || comparator === '<=>');
  requireOrderable(args[0].type);
  return comparator === '<=>' ? nullSafeEquality(BOOLEAN, args, undefined) : comparison(BOOLEAN, args, comparator);
}

/** A hash set of keys, outside shared memory so that it can travel with its expression. */
export interface KeySet {
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  readonly slots: Int32Array;
  readonly hasNull: boolean;
  /** The items, if all are written out. Statistics are checked against them. */
  readonly literals: readonly Value[] | undefined;
}

function buildKeySet(items: readonly Expression[]): KeySet {
  return withScratch(() => {
    const [{ type }] = items;
    const written = items.filter((item): item is Literal => item.kind === 'literal');
    const computed = items.filter((item) => item.kind !== 'literal').map((item) => evaluate(item, new EmptyBatch(1)));
    const members = concat([
      fromValues(
        written.map((item) => item.value),
        type,
      ),
      ...computed,
    ]);
    const keys = keysOf(members, type);
    const slots = kernels.buildSet(keys);
    const hasNull = kernels.countFlags(validFlags(members)) < members.length;
    return {
      offsets: intsAt(keys.offsets, keys.length + 1).slice(),
      bytes: copyOut(keys.values, storedSize(keys)),
      slots: intsAt(slots.values, slots.length).slice(),
      hasNull,
      literals: computed.length ? undefined : written.map((item) => item.value),
    };
  });
}

const membership = operation<KeySet>('in', {
  run([column], { args: [{ type }], options: { offsets, bytes, slots, hasNull } }): Column {
    const members = textColumn(offsets.length - 1, allocateInts(offsets), allocateBytes(bytes));
    const positions = kernels.findInSet(
      fixedColumn(slots.length, 4, allocateInts(slots)),
      members,
      keysOf(column, type),
    );
    const found = compare('less', constantOf(-1, INT, column.length), positions, INT);
    return hasNull ? { ...found, validity: found.values } : found;
  },
});

/** Up to this many items, comparing with each in SIMD beats hashing. */
const MAX_COMPARED_ITEMS = 8;

function bindIn(given: readonly Expression[], settings: Settings): Expression {
  const [subject, ...items] = given.every((arg) => sameShape(arg.type, given[0].type))
    ? given
    : unify(given, settings, 'The operand and the items of IN');
  requireOrderable(subject.type);
  // A constant that fails must fail on the rows that reach it, not while planning.
  const isFixed = (item: Expression): boolean => isConstant(item) && !(mayFail(item) && fails(item));
  const fixed = new Set(items.length > MAX_COMPARED_ITEMS ? items.filter(isFixed) : []);
  const tests = items.filter((item) => !fixed.has(item)).map((item) => comparison(BOOLEAN, [subject, item], '='));
  return anyOf(fixed.size ? [membership(BOOLEAN, [subject], buildKeySet([...fixed])), ...tests] : tests);
}

function fails(item: Expression): boolean {
  try {
    withScratch(() => void evaluate(item, new EmptyBatch(1)));
    return false;
  } catch {
    return true;
  }
}

export const COMPARISON_FUNCTIONS: readonly SqlFunction[] = [
  ...(['=', '<', '<=', '>', '>=', '<=>'] as const).map((comparator): SqlFunction => ({
    names: [comparator],
    arity: [2, 2],
    label: infixLabel,
    bind: ([a, b], binding) => compared(comparator, a, b, binding),
  })),
  { names: ['equal_null'], arity: [2, 2], bind: ([a, b], binding) => compared('<=>', a, b, binding) },
  {
    names: ['between'],
    arity: [3, 3],
    bind: ([value, low, high], binding) =>
      allOf([compared('>=', value, low, binding), compared('<=', value, high, binding)]),
  },
  {
    names: ['in'],
    arity: [2, Infinity],
    label: ([subject, ...items]) => `(${subject} IN (${items.join(', ')}))`,
    bind: bindIn,
  },
  { names: ['isnull'], arity: [1, 1], label: ([arg]) => `(${arg} IS NULL)`, bind: ([arg]) => isNull(arg) },
  { names: ['isnotnull'], arity: [1, 1], label: ([arg]) => `(${arg} IS NOT NULL)`, bind: ([arg]) => isNotNull(arg) },
  simple({
    names: ['isnan'],
    parameters: [[DOUBLE, FLOAT]],
    returns: BOOLEAN,
    handlesNulls: true,
    run: ([column], { args: [{ type }] }) =>
      and(compare('equal', column, constantOf(NaN, type, column.length), type), validFlags(column)),
  }),
];
