// A merge needs only those rows of its target whose keys lie within the range of the input's.
import type { Table } from 'apache-arrow';
import { newTable, tableProvider } from '../exec/arrow/tables.js';
import { collect } from '../exec/scheduler/schedule.js';
import type { PushedFilter, TableProvider } from '../plan/table-provider.js';
import { type ColumnId, type Expression, literal, newColumnId, reference } from '../sql/expressions/expression.js';
import { comparison } from '../sql/functions/logic/comparison.js';
import { allOf } from '../sql/functions/logic/logic.js';
import { castExactly } from '../tables/delta/columns.js';
import { fromArrowType } from '../types/arrow.js';
import { BOOLEAN, type DataType, isIntegral, sameType, STRING } from '../types/data-type.js';
import { backticked, requireColumn } from '../types/names.js';
import { prepareRun } from './run.js';
import { toRows } from './to-rows.js';

/** Their values come back from text unchanged, in any time zone. */
const hasExactText = (type: DataType): boolean => isIntegral(type) || ['string', 'decimal'].includes(type.kind);

/** A condition that every row of the target passes whose key equals one of the input's. Null keys equal nothing. */
export async function keyRangeOf(
  input: Table,
  { fields }: TableProvider,
  names: readonly string[],
): Promise<PushedFilter> {
  const ids: ColumnId[] = [];
  const terms: Expression[] = [literal(true, BOOLEAN)];
  for (const name of names) {
    const [field, given] = [requireColumn(fields, name), requireColumn(input.schema.fields, name)];
    const type = fromArrowType(field.type);
    if (!hasExactText(type) || !sameType(type, fromArrowType(given.type))) continue;
    const aggregations = ['min', 'max'].map((end) => `string(${end}(${backticked(given.name)})) AS ${end}`);
    const run = await prepareRun(tableProvider(input), [{ type: 'GroupBy', aggregations }], new Map(), { threads: 1 });
    const [ends] = toRows(newTable(run.schema, await collect(run.batches())));
    const key = reference({ id: (ids[fields.indexOf(field)] ??= newColumnId()), type });
    const bound = (text: unknown): Expression => castExactly(literal(text as string | null, STRING), type);
    terms.push(comparison(BOOLEAN, [key, bound(ends.min)], '>='), comparison(BOOLEAN, [key, bound(ends.max)], '<='));
  }
  return { condition: allOf(terms), ids };
}

/** The table without parts that the filter rules out. They are not reported as skipped. */
export function within(table: TableProvider, filter: PushedFilter | undefined): TableProvider {
  return { ...table, scan: (request) => table.scan({ ...request, filter, onSkip: () => undefined }) };
}
