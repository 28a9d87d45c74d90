import type { DataType as ArrowType, Field, RecordBatch, Schema } from 'apache-arrow';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { type Assignment, runTasks } from '../../exec/schedule.js';
import { fromArrowType } from '../../types/arrow.js';
import { containsType, isNested, type StructField, structOf, typeName } from '../../types/data-type.js';
import { quoteName, unsupported } from '../../types/errors.js';
import type { WriteContext } from '../common/format.js';
import { writeTask, type WrittenRows } from './tasks.js';

/** Few enough rows for their text to fit memory that has been used before. */
const MAX_ROWS = 8192;

function writableField({ name, type: stored }: Field<ArrowType>): StructField {
  const type = fromArrowType(stored);
  if (!containsType(type, (part) => part.kind === 'opaque' || (part.kind === 'map' && isNested(part.key))))
    return { name, type };
  throw unsupported(
    `Writing ${quoteName(name)}, of the type ${typeName(type)}, as JSON`,
    'Drop it, or choose another format.',
  );
}

/** An object on each line; in an array, unless `asLines`. */
export async function* writeRecords(
  batches: AsyncIterable<RecordBatch>,
  schema: Schema,
  { timeZone, execution }: WriteContext,
  asLines: boolean,
): AsyncGenerator<Uint8Array> {
  const type = structOf((schema.fields as Field<ArrowType>[]).map(writableField));
  const style = { type, timeZone, lead: asLines ? '' : ',\n', tail: asLines ? '\n' : '' };

  async function* assignments(): AsyncGenerator<Assignment<WrittenRows, ArrayBuffer, Uint8Array>> {
    for await (const { numRows, data } of batches) {
      for (let start = 0; start < numRows; start += MAX_ROWS) {
        const length = Math.min(MAX_ROWS, numRows - start);
        yield {
          input: () => ({
            length,
            columns: (data.children as Data[]).map((column) => loadData(column.slice(start, length))),
          }),
          finish: (text) => new Uint8Array(text),
        };
      }
    }
  }

  let isEmpty = true;
  for await (const text of runTasks(writeTask, style, assignments(), execution)) {
    // The opening bracket takes the place of the first comma.
    if (isEmpty && !asLines) text[0] = '['.charCodeAt(0);
    isEmpty = false;
    yield text;
  }
  if (!asLines) yield new TextEncoder().encode(isEmpty ? '[]\n' : '\n]\n');
}
