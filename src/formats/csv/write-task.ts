// A batch as CSV text, on any thread.
import { allocateBytes } from '../../memory/arena.js';
import { type Column, storedSize } from '../../columns/column.js';
import { copyOut } from '../../memory/copy.js';
import { decode } from '../../columns/decode.js';
import { kernels } from '../../memory/kernels.js';
import { fillNulls } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { task } from '../../exec/task.js';
import { castColumn } from '../../sql/casts/cast.js';
import { requireZone, toLocal } from '../../sql/time/zones.js';
import { type DataType, isNumeric, STRING } from '../../types/data-type.js';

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

export const writeTask = task('csv-write', (style: CsvStyle, columns: readonly Column[]): ArrayBuffer => {
  const { types, delimiter, excel } = style;
  const texts = columns.map((column, index) => textOf(decode(column), types[index], style));
  const guards = allocateBytes(Uint8Array.from(types, (type) => Number(excel && !isNumeric(type))));
  const joined = kernels.joinCsv(texts, columns[0].length, delimiter.charCodeAt(0), guards, excel);
  return copyOut(joined.values, storedSize(joined)).buffer;
});
