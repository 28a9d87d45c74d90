// Decides from statistics which parts of a table, such as row groups or pages, can hold rows that pass a filter.
// The condition's own operations run on the bounds, so that they compare exactly as rows do.
import type { Column } from '../columns/column.js';
import { and, constantFlags, flagsOf, not, or } from '../columns/flags.js';
import { BatchOf } from '../sql/expressions/batch.js';
import { constantValue, evaluate, isConstant } from '../sql/expressions/evaluate.js';
import { type Call, type ColumnId, type Expression, literal, type Reference } from '../sql/expressions/expression.js';
import { type Comparator, comparison, type KeySet } from '../sql/functions/logic/comparison.js';
import { BOOLEAN, type DataType, isIntegral, isNumeric, widthOf } from '../types/data-type.js';
import type { Value } from '../types/value.js';

/** A column's statistics, with a row for each part. */
export interface Bounds {
  /** In the engine's own form of the column's type. Null where a bound is not known. */
  readonly min: Column;
  readonly max: Column;
  /** Flags, which are clear only where that is certain. */
  readonly mayHaveNulls: Column;
  readonly mayHaveValues: Column;
}

export interface PartStatistics {
  readonly length: number;
  bounds(id: ColumnId): Bounds | undefined;
  /** False if no part has this value, as a Bloom filter can tell. */
  mayContain?(id: ColumnId, value: Value): boolean;
}

/** A longer list is taken to match everywhere. */
const MAX_TESTED_ITEMS = 1000;
const FLIPPED: Readonly<Record<Comparator, Comparator>> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The column of an expression that never reverses the order of its values. */
function orderedColumn(expression: Expression): Reference | undefined {
  if (expression.kind !== 'call') return expression.kind === 'column' ? expression : undefined;
  const [{ type: from }] = expression.args.length ? expression.args : [expression];
  const isExact = (type: DataType): boolean => isIntegral(type) || type.kind === 'decimal';
  const { type: to } = expression;
  const widens =
    isIntegral(from) && isIntegral(to) ? widthOf(from) < widthOf(to) : isExact(from) && to.kind === 'decimal';
  const keepsOrder = widens || (isNumeric(from) && to.kind === 'double');
  return expression.operation === 'cast' && keepsOrder ? orderedColumn(expression.args[0]) : undefined;
}

function mayCompare(subject: Expression, comparator: Comparator, constant: Expression, parts: PartStatistics): Column {
  const { length } = parts;
  const column = orderedColumn(subject);
  if (!column || !isConstant(constant)) return constantFlags(true, length);
  const value = comparator === '=' && column === subject ? constantValue(constant) : null;
  if (value !== null && parts.mayContain?.(column.id, value) === false) return constantFlags(false, length);
  const bounds = parts.bounds(column.id);
  if (!bounds) return constantFlags(true, length);
  const mayHold = (bound: Column, relation: Comparator): Column =>
    not(flagsOf(false, evaluate(comparison(BOOLEAN, [subject, constant], relation), new BatchOf(length, () => bound))));
  const below = comparator.startsWith('>') ? [] : [mayHold(bounds.min, comparator === '<' ? '<' : '<=')];
  const above = comparator.startsWith('<') ? [] : [mayHold(bounds.max, comparator === '>' ? '>' : '>=')];
  return [bounds.mayHaveValues, ...below, ...above].reduce(and);
}

/** The terms that must all be true, if the condition is a conjunction. */
export function conjunctsOf(condition: Expression): Expression[] {
  const isAnd =
    condition.kind === 'call' &&
    condition.operation === 'junction' &&
    !(condition as Call<{ decisive: boolean }>).options.decisive;
  return isAnd ? condition.args.flatMap(conjunctsOf) : [condition];
}

/** Flags for the parts in which the condition may be true. It must not be one that can fail. */
export function mayMatch(condition: Expression, parts: PartStatistics): Column {
  const unknown = constantFlags(true, parts.length);
  if (condition.kind === 'column') return mayCompare(condition, '=', literal(true, BOOLEAN), parts);
  if (condition.kind === 'literal') return constantFlags(condition.value === true, parts.length);
  const { operation, args, options } = condition;
  const [first, second] = args;
  switch (operation) {
    case 'junction':
      return args.map((term) => mayMatch(term, parts)).reduce((options as { decisive: boolean }).decisive ? or : and);
    case 'compare':
      return isConstant(first)
        ? mayCompare(second, FLIPPED[options as Comparator], first, parts)
        : mayCompare(first, options as Comparator, second, parts);
    case 'in': {
      const { literals } = options as KeySet;
      if (!literals || literals.length > MAX_TESTED_ITEMS) return unknown;
      return literals.map((value) => mayCompare(first, '=', literal(value, first.type), parts)).reduce(or);
    }
    case 'isnull': {
      const bounds = first.kind === 'column' ? parts.bounds(first.id) : undefined;
      return ((options as { wanted: boolean }).wanted ? bounds?.mayHaveNulls : bounds?.mayHaveValues) ?? unknown;
    }
    default:
      return unknown;
  }
}
