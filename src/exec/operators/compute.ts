import { portable } from '../../platform/portable.js';
import type { ColumnId, Reference } from '../../sql/expressions/expression.js';
import type { Operator, OperatorCall } from '../pipeline/operator.js';

const computing = portable('compute', (ids: readonly ColumnId[]): Operator => ({
  execute(morsel) {
    for (const id of ids) morsel.stored(id);
    return morsel;
  },
}));

/** Computes columns now, before a later operator changes the rows. */
export function computeCall(columns: readonly Reference[]): OperatorCall {
  return { operator: computing(columns.map(({ id }) => id)), reads: columns, rows: 'same' };
}
