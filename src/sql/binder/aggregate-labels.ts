// The name that Spark gives the column of an aggregate or a window function.
import type { BoundNode, CallNode, SortNode, Syntax, WindowNode } from '../parser/syntax.js';
import { fullDirection, type AggregateFunction } from '../aggregates/definition.js';

type Label = (node: Syntax) => string;

function orderLabel(keys: readonly SortNode[], label: Label, direction = fullDirection): string {
  return `ORDER BY ${keys.map((key) => label(key.operand) + direction(key)).join(', ')}`;
}

function frameLabel({ frame, order }: WindowNode, label: Label): string {
  if (!frame)
    return order.length
      ? 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW'
      : 'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING';
  const boundLabel = ({ side, offset }: BoundNode): string =>
    side === 'CURRENT ROW' ? side : `${offset ? label(offset) : 'UNBOUNDED'} ${side}`;
  return `${frame.unit} BETWEEN ${frame.bounds.map(boundLabel).join(' AND ')}`;
}

export function aggregateLabel(
  { name, args: nodes, clauses = {} }: CallNode,
  definition: AggregateFunction,
  label: Label,
): string {
  const { distinct, within, filter, nulls, over } = clauses;
  const args = nodes.map(label);
  const call = definition.label?.(args, name) ?? `${name}(${args.join(', ')})`;
  const window = over && [
    over.partition.length > 0 && `PARTITION BY ${over.partition.map(label).join(', ')}`,
    over.order.length > 0 && orderLabel(over.order, label),
    definition.frameLabel?.(args) ?? frameLabel(over, label),
  ];
  return [
    distinct ? call.replace('(', '(DISTINCT ') : call,
    nulls === 'respect' && definition.nulls === 'ignore' && 'RESPECT NULLS',
    nulls === 'ignore' && name === 'nth_value' && 'ignore nulls',
    within && `WITHIN GROUP (${orderLabel(within, label, definition.directionLabel)})`,
    filter && `FILTER (WHERE ${label(filter)})`,
    window && `OVER (${window.filter(Boolean).join(' ')})`,
  ]
    .filter(Boolean)
    .join(' ');
}
