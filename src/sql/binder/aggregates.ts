// From the call of an aggregate or a window function to the column that stands for it.
import { isAnsiInterval, isDatetime, isInterval, isNumeric, typeName } from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { cast } from '../casts/cast.js';
import { mismatch, requireCondition, requireOrderable, unifyForComparison } from '../signatures/coercion.js';
import {
  type Aggregation,
  type Bound,
  defer,
  deferredIn,
  inputsOf,
  newReference,
  type SortKey,
  type WindowCall,
} from '../expressions/deferred.js';
import { constantValue, isConstant, mayFail } from '../expressions/evaluate.js';
import { type Expression, partsOf } from '../expressions/expression.js';
import type { Binding, ScalarFunction } from '../signatures/function.js';
import { conditional } from '../functions/logic/conditional.js';
import { FUNCTIONS } from '../functions/index.js';
import { groupKey } from '../expressions/group-keys.js';
import type { BoundNode, Clauses, SortNode, Syntax, WindowNode } from '../parser/syntax.js';
import type { AggregateFunction } from '../aggregates/definition.js';

type Resolve = (node: Syntax) => Expression;

export function sortKeys(nodes: readonly SortNode[], resolve: Resolve): SortKey[] {
  return nodes.map(({ operand, descending, nullsLast }) => {
    const expression = resolve(operand);
    requireOrderable(expression.type);
    return { expression, descending, nullsLast };
  });
}

/** `definition` is left out for a function that works row by row. */
export function checkClauses(name: string, clauses: Clauses, definition?: AggregateFunction): void {
  const isAggregate = definition && !definition.needsWindow;
  const refused = [
    clauses.distinct && !isAggregate && 'DISTINCT',
    clauses.filter && !isAggregate && 'FILTER',
    clauses.nulls && !definition?.nulls && `${clauses.nulls.toUpperCase()} NULLS`,
    clauses.within && !definition?.directionLabel && 'WITHIN GROUP',
  ].find(Boolean);
  if (refused) throw new FlintheadError('INVALID_SQL_SYNTAX', `${name} does not take ${refused}.`);
  if (clauses.over && !definition)
    throw new FlintheadError(
      'UNSUPPORTED_EXPR_FOR_WINDOW',
      `${name} is no aggregate or window function, so it takes no OVER.`,
    );
  if (clauses.over && clauses.distinct && !definition?.directionLabel)
    throw new FlintheadError('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'A window takes no DISTINCT. Try collect_set.');
  if (!definition?.needsWindow) return;
  if (!clauses.over)
    throw new FlintheadError('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `${name} needs OVER (ORDER BY …).`);
  if (clauses.over.order.length === 0)
    throw new FlintheadError('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `The window of ${name} needs an ORDER BY.`);
}

function rangeBound(given: Expression, precedes: boolean, order: readonly SortKey[], binding: Binding): Bound {
  if (order.length !== 1) throw mismatch('A RANGE frame with an offset needs an ORDER BY with one value.');
  const [{ expression, descending }] = order;
  const { type } = expression;
  const offset = isNumeric(type) || isAnsiInterval(type) ? cast(given, type, binding) : given;
  const fits = isDatetime(type)
    ? isInterval(offset.type) || (type.kind === 'date' && offset.type.kind === 'int')
    : offset.type.kind === type.kind && (isNumeric(type) || isAnsiInterval(type));
  if (!fits) throw mismatch(`A RANGE frame over ${typeName(type)} cannot have an offset of ${typeName(offset.type)}.`);
  const name = precedes === descending ? '+' : '-';
  const moved = (FUNCTIONS.get(name) as ScalarFunction).bind([expression, offset], { ...binding, name });
  const [key, edge] = unifyForComparison(expression, moved, binding, false);
  return { kind: 'range', offset, precedes, key, edge };
}

/** How far a bound lies after the row, where that is a plain number. */
function distanceOf(bound: Bound): number {
  if (bound.kind !== 'range') return bound.kind === 'rows' ? bound.offset : NaN;
  return bound.offset.type.kind === 'calendar_interval'
    ? NaN
    : Number(constantValue(bound.offset)) * (bound.precedes ? -1 : 1);
}

function bindFrame(
  { frame }: WindowNode,
  order: readonly SortKey[],
  resolve: Resolve,
  binding: Binding,
): [Bound, Bound] {
  if (!frame) return [{ kind: 'unbounded' }, { kind: order.length ? 'peers' : 'unbounded' }];
  const [first, last] = frame.bounds;
  if ((first.side === 'FOLLOWING' && !first.offset) || (last.side === 'PRECEDING' && !last.offset))
    throw mismatch('A frame cannot start at UNBOUNDED FOLLOWING, or end at UNBOUNDED PRECEDING.');
  const bind = ({ side, offset: node }: BoundNode): Bound => {
    if (side === 'CURRENT ROW' && frame.unit === 'RANGE' && order.length === 0)
      throw mismatch('A RANGE frame needs an ORDER BY.');
    if (side === 'CURRENT ROW') return frame.unit === 'ROWS' ? { kind: 'rows', offset: 0 } : { kind: 'peers' };
    if (!node) return { kind: 'unbounded' };
    const offset = resolve(node);
    if (!isConstant(offset) || constantValue(offset) === null)
      throw new FlintheadError('INVALID_SQL_SYNTAX', "A frame's offset must be a constant that is not null.");
    if (frame.unit === 'RANGE') return rangeBound(offset, side === 'PRECEDING', order, binding);
    if (offset.type.kind !== 'int')
      throw mismatch(`The offset of a ROWS frame must be an int, but is ${typeName(offset.type)}.`);
    return { kind: 'rows', offset: (constantValue(offset) as number) * (side === 'PRECEDING' ? -1 : 1) };
  };
  const bounds: [Bound, Bound] = [bind(first), bind(last)];
  if (first.offset && last.offset && distanceOf(bounds[0]) > distanceOf(bounds[1]))
    throw mismatch('This frame starts after it ends. Swap its bounds.');
  return bounds;
}

function checkInputs(call: Aggregation | WindowCall, parameters: ReadonlySet<number>): void {
  const inputs = inputsOf(call);
  if ([...partsOf(inputs)].some((part) => part.kind === 'column' && parameters.has(part.id)))
    throw unsupported(`A lambda's parameter inside ${call.name}`);
  const inner = call.kind === 'aggregate' ? deferredIn(inputs).at(-1) : undefined;
  if (!inner) return;
  const advice = 'Make a column of it in an earlier step.';
  if (inner.kind === 'aggregate')
    throw new FlintheadError('NESTED_AGGREGATE_FUNCTION', `${inner.name} cannot stand inside ${call.name}. ${advice}`);
  throw unsupported(`The result of ${inner.name} inside ${call.name}`, advice);
}

export interface AggregateScope {
  readonly resolve: Resolve;
  readonly binding: Binding;
  /** The ids of the parameters of the lambdas around the call. */
  readonly parameters: ReadonlySet<number>;
}

export function bindAggregate(
  definition: AggregateFunction,
  args: readonly Expression[],
  clauses: Clauses,
  { resolve, binding, parameters }: AggregateScope,
): Expression {
  const { name, ansi } = binding;
  const { over, distinct = false } = clauses;
  const order = sortKeys(clauses.within ?? [], resolve);
  const { frame, constants = [], ignoresNulls = false, ...bound } = definition.bind(args, { ...binding, order });
  const filter = clauses.filter && requireCondition(resolve(clauses.filter), binding);
  // Rows that the filter leaves out must not fail.
  const guarded = (arg: Expression): Expression => (filter && mayFail(arg) ? conditional([filter, arg], binding) : arg);
  const common = {
    type: bound.type,
    args: bound.args.map((arg) => guarded(distinct || definition.distinct ? groupKey(arg) : arg)),
    name,
    ansi,
    constants,
    distinct,
    order: order.map((key) => ({ ...key, expression: guarded(key.expression) })),
    ignoresNulls: clauses.nulls ? clauses.nulls === 'ignore' : ignoresNulls || definition.nulls !== 'respect',
    filter,
  };
  let call: Aggregation | WindowCall = { ...common, kind: 'aggregate', result: newReference(bound.type) };
  if (over) {
    const windowing = { partition: over.partition.map(resolve), order: sortKeys(over.order, resolve) };
    const written = bindFrame(over, windowing.order, resolve, binding);
    const isOwn =
      written[0].kind === 'unbounded' && over.frame?.bounds[1].side === 'CURRENT ROW' && bound.args.length === 0;
    if (frame && over.frame && !isOwn)
      throw new FlintheadError('INVALID_WINDOW_SPEC', `${name} takes no frame. Leave it out.`);
    call = { ...common, kind: 'window', over: windowing, frame: frame ?? written, result: newReference(bound.type) };
  }
  checkInputs(call, parameters);
  return defer(call.result, call);
}
