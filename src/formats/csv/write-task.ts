// A batch as CSV text, on any thread.
import type { Column } from '../../columns/column.js';
import { fillNulls } from '../../columns/interleave.js';
import { constantOf } from '../../columns/values.js';
import type { Consumer } from '../../exec/pipeline/sink.js';
import { allocateBytes } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { portable } from '../../platform/portable.js';
import { castColumn } from '../../sql/casts/cast.js';
import type { ColumnId } from '../../sql/expressions/expression.js';
import { requireZone, toLocal } from '../../sql/time/zones.js';
import { type DataType, isNumeric, STRING } from '../../types/data-type.js';
import { textOfMorsel } from '../common/text-sink.js';

export interface CsvStyle {
  readonly types: readonly DataType[];
  readonly delimiter: string;
  readonly excel: boolean;
  readonly timeZone: string;
}

function textOf(column: Column, type: DataType, { excel, timeZone, types }: CsvStyle): Column {
  // A spreadsheet does not know a timestamp that has an offset.
  const text =
    type.kind === 'timestamp' && !excel
      ? { ...kernels.formatInstants(column, toLocal(column, requireZone(timeZone))), validity: column.validity }
      : castColumn(column, type, STRING, { mode: 'try', byName: false, reported: false, timeZone, now: 0n });
  // A null on its own would be a blank line, which many readers pass over.
  return types.length === 1 && type.kind !== 'string' ? fillNulls(text, constantOf('', STRING, text.length)) : text;
}

export function csvText(style: CsvStyle, columns: readonly Column[]): Column {
  const { types, delimiter, excel } = style;
  const texts = columns.map((column, index) => textOf(column, types[index], style));
  const guards = allocateBytes(Uint8Array.from(types, (type) => Number(excel && !isNumeric(type))));
  return kernels.joinCsv(texts, columns[0].length, delimiter.charCodeAt(0), guards, excel);
}

export const csvConsumer = portable(
  'csv-sink',
  ({ ids, ...style }: CsvStyle & { ids: readonly ColumnId[] }): Consumer<ArrayBuffer[]> =>
    (morsel) =>
      ids.length ? textOfMorsel(morsel, ids, (columns) => csvText(style, columns)) : [],
);
