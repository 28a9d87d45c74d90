import type { DataType as ArrowType, Field } from 'apache-arrow';
import type { Column } from '../../columns/column.js';
import { fromValues } from '../../columns/values.js';
import type { RowStream } from '../../exec/pipeline/sink.js';
import { guarded } from '../../memory/arena.js';
import { fromArrowType } from '../../types/arrow.js';
import { type DataType, isNested, STRING, typeName } from '../../types/data-type.js';
import { quoteName, unsupported } from '../../types/errors.js';
import type { WriteContext } from '../common/format.js';
import { textBytes, textSink } from '../common/text-sink.js';
import { csvConsumer, csvText } from './write-task.js';

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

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
  { schema, ids, into }: RowStream,
  { options, timeZone }: WriteContext,
): AsyncGenerator<Uint8Array> {
  const fields = schema.fields as Field<ArrowType>[];
  const { header = true, excel = false, delimiter = options.format === 'tsv' ? '\t' : ',' } = options;
  const style = { types: fields.map(writableType), delimiter, excel, timeZone };

  const head = excel ? [Uint8Array.from(BYTE_ORDER_MARK)] : [];
  if (header && fields.length) {
    const names = (): Column =>
      csvText(
        { ...style, types: fields.map(() => STRING) },
        fields.map(({ name }) => fromValues([name], STRING)),
      );
    head.push(guarded(() => textBytes(names())));
  }
  // The header waits for the first rows, so that a run that fails at once prints nothing.
  for await (const text of into(textSink(ids, csvConsumer({ ...style, ids })))) yield* [...head.splice(0), text];
  yield* head;
}
