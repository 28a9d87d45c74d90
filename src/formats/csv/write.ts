import type { DataType as ArrowType, Field, RecordBatch, Schema } from 'apache-arrow';
import type { Column } from '../../columns/column.js';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { fromValues } from '../../columns/values.js';
import { type Assignment, runTasks } from '../../exec/schedule.js';
import { guarded } from '../../exec/task.js';
import { fromArrowType } from '../../types/arrow.js';
import { type DataType, isNested, STRING, typeName } from '../../types/data-type.js';
import { quoteName, unsupported } from '../../types/errors.js';
import type { WriteContext } from '../common/format.js';
import { writeTask } from './write-task.js';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** Few enough rows for their text to fit memory that has been used before. */
const MAX_ROWS = 8192;

function writableType({ name, type: stored }: Field<ArrowType>): DataType {
  const type = fromArrowType(stored);
  if (!isNested(type) && type.kind !== 'binary' && type.kind !== 'opaque') return type;
  const remedy = isNested(type)
    ? 'Flatten it or apply to_json'
    : type.kind === 'binary'
      ? 'Apply base64 or hex'
      : 'Drop it';
  throw unsupported(
    `Writing ${quoteName(name)}, of the type ${typeName(type)}, as CSV`,
    `${remedy}, or choose another format.`,
  );
}

export async function* writeCsv(
  batches: AsyncIterable<RecordBatch>,
  schema: Schema,
  { options, timeZone, execution }: WriteContext,
): AsyncGenerator<Uint8Array> {
  const fields = schema.fields as Field<ArrowType>[];
  const { header = true, excel = false, delimiter = options.format === 'tsv' ? '\t' : ',' } = options;
  const style = { types: fields.map(writableType), delimiter, excel, timeZone };

  async function* assignments(): AsyncGenerator<Assignment<Column[], ArrayBuffer, Uint8Array>> {
    for await (const { numRows, data } of batches) {
      for (let start = 0; start < numRows && fields.length; start += MAX_ROWS) {
        const length = Math.min(MAX_ROWS, numRows - start);
        const input = (): Column[] => (data.children as Data[]).map((column) => loadData(column.slice(start, length)));
        yield { input, finish: (text) => new Uint8Array(text) };
      }
    }
  }

  const head = excel ? [Uint8Array.from(BYTE_ORDER_MARK)] : [];
  if (header && fields.length) {
    const names = (): Column[] => fields.map(({ name }) => fromValues([name], STRING));
    head.push(new Uint8Array(guarded(() => writeTask.run({ ...style, types: fields.map(() => STRING) }, names()))));
  }
  // The header waits for the first rows, so that a run that fails at once prints nothing.
  for await (const text of runTasks(writeTask, style, assignments(), execution)) yield* [...head.splice(0), text];
  yield* head;
}
