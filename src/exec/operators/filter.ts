import type { Column } from '../../columns/column.js';
import { not, trueFlags } from '../../columns/flags.js';
import { flaggedRows } from '../../columns/select.js';
import { valueAt } from '../../columns/values.js';
import { intsAt } from '../../memory/pages.js';
import type { Discards } from '../../plan/logical/plan.js';
import { portable } from '../../platform/portable.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { MAX_SAMPLES } from '../../sql/expressions/failures.js';
import { showValue } from '../../types/value.js';
import type { Morsel } from '../pipeline/morsel.js';
import type { Operator, OperatorCall } from '../pipeline/operator.js';

interface Filtering {
  readonly condition: Expression;
  readonly place: string;
  readonly discards?: Discards | undefined;
}

function reportDiscards(morsel: Morsel, kept: Column, { reason, sample }: Discards, place: string): void {
  const dropped = flaggedRows(not(kept));
  if (dropped.length === 0) return;
  const values = morsel.compute(sample, place);
  const samples = Array.from(intsAt(dropped.values, Math.min(dropped.length, MAX_SAMPLES)), (row) =>
    showValue(valueAt(values, sample.type, row), sample.type),
  );
  morsel.warnings.push({ place, unit: 'row', reason, count: dropped.length, samples });
}

const filtering = portable('filter', ({ condition, place, discards }: Filtering): Operator => ({
  execute(morsel) {
    const kept = trueFlags(morsel.compute(condition, place));
    if (discards) reportDiscards(morsel, kept, discards, place);
    return morsel.select(flaggedRows(kept));
  },
}));

export function filterCall({ condition, place, discards }: Filtering): OperatorCall {
  const reads = discards ? [condition, discards.sample] : [condition];
  return { operator: filtering({ condition, place, discards }), reads, rows: 'fewer' };
}
