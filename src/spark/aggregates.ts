// Aggregates, window functions and orders as Spark SQL.
import type { Aggregation, Bound, SortKey, WindowCall } from '../sql/expressions/deferred.js';
import { type Spelling, spellingOf } from '../sql/expressions/spelling.js';
import { fullDirection } from '../sql/aggregates/definition.js';
import { AGGREGATE_NAMED } from '../sql/aggregates/index.js';
import type { ExpressionPrinter } from './expressions.js';
import { comparableSql } from './nested.js';
import type { Expression } from '../sql/expressions/expression.js';

export const orderSql = (keys: readonly SortKey[], printer: ExpressionPrinter): string[] =>
  keys.map((key) => printer.print(key.expression) + fullDirection(key));

export const keySql = (key: Expression, printer: ExpressionPrinter): string =>
  comparableSql(printer.print(key), key.type);

export function overSql(partition: readonly string[], order: readonly string[], frame = ''): string {
  const clause = (keyword: string, items: readonly string[]): string =>
    items.length ? `${keyword} ${items.join(', ')}` : '';
  return `OVER (${[clause('PARTITION BY', partition), clause('ORDER BY', order), frame].filter(Boolean).join(' ')})`;
}

function boundSql(bound: Bound, isStart: boolean, printer: ExpressionPrinter): string {
  const side = (precedes: boolean): string => (precedes ? 'PRECEDING' : 'FOLLOWING');
  if (bound.kind === 'unbounded') return `UNBOUNDED ${side(isStart)}`;
  if (bound.kind === 'range') return `${printer.print(bound.offset)} ${side(bound.precedes)}`;
  return bound.kind === 'rows' && bound.offset ? `${Math.abs(bound.offset)} ${side(bound.offset < 0)}` : 'CURRENT ROW';
}

/** Empty for the frame that a window has anyway. */
function frameSql({ frame: [start, end], over }: WindowCall, printer: ExpressionPrinter): string {
  if (start.kind === 'unbounded' && end.kind === (over.order.length ? 'peers' : 'unbounded')) return '';
  const unit = [start, end].some(({ kind }) => kind === 'peers' || kind === 'range') ? 'RANGE' : 'ROWS';
  return `${unit} BETWEEN ${boundSql(start, true, printer)} AND ${boundSql(end, false, printer)}`;
}

export function aggregateSql(call: Aggregation | WindowCall, printer: ExpressionPrinter): string {
  const definition = AGGREGATE_NAMED.get(call.name);
  const args = (spellingOf(call.result) as Spelling).args.map((arg) => printer.print(arg));
  const clauses = [`${call.name}(${call.distinct ? 'DISTINCT ' : ''}${args.join(', ')})`];
  if (call.order.length) clauses.push(`WITHIN GROUP (ORDER BY ${orderSql(call.order, printer).join(', ')})`);
  if (call.filter) clauses.push(`FILTER (WHERE ${printer.print(call.filter)})`);
  if (definition?.nulls === 'respect' && call.ignoresNulls) clauses.push('IGNORE NULLS');
  if (definition?.nulls === 'ignore' && !call.ignoresNulls) clauses.push('RESPECT NULLS');
  if (call.kind === 'window') {
    const partition = call.over.partition.map((key) => keySql(key, printer));
    clauses.push(
      overSql(partition, orderSql(call.over.order, printer), definition?.frameLabel ? '' : frameSql(call, printer)),
    );
  }
  return clauses.join(' ');
}
