import { type Column, fixedColumn, sliceFixed, storedRows } from '../../columns/column.js';
import { jointValidity } from '../../columns/flags.js';
import { interleave, type Placement } from '../../columns/interleave.js';
import { gather, keepWhere } from '../../columns/select.js';
import { constantOf, valueAt } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import { type DataType, STRING } from '../../types/data-type.js';

/**
 * Calls `work` once for each distinct zone, pattern or unit in `text`, with the rows of `args` that
 * have it. Rows with a null, and those for which `work` gives nothing, become null.
 */
export function byDistinctText(
  text: Column,
  args: readonly Column[],
  type: DataType,
  work: (text: string, args: readonly Column[]) => Column | undefined,
): Column {
  const nulls = constantOf(null, type, text.length);
  if (text.constant) {
    const only = valueAt(storedRows(text), STRING, 0) as string | null;
    return (only === null ? undefined : work(only, args)) ?? nulls;
  }
  const valid = jointValidity(args);
  const ends = fixedColumn(text.length, 4);
  const order = kernels.groupEqualTexts(valid ? keepWhere(text, valid) : text, ends);
  const placements: Placement[] = [{ values: nulls }];
  for (let start = 0; start < order.length;) {
    const first = intsAt(order.values, order.length)[start];
    const end = intsAt(ends.values, ends.length)[first];
    const rows = { ...sliceFixed(order, start, end - start), distinct: true };
    const picked = args.map((arg) => gather(arg, rows));
    const values = work(valueAt(text, STRING, first) as string, picked);
    if (values) placements.push({ values, rows });
    start = end;
  }
  return interleave(placements, text.length);
}
