import type { DataType as ArrowType, Field } from 'apache-arrow';
import type { RowStream } from '../../exec/pipeline/sink.js';
import { fromArrowType } from '../../types/arrow.js';
import { containsType, isNested, type StructField, structOf, typeName } from '../../types/data-type.js';
import { quoteName, unsupported } from '../../types/errors.js';
import type { WriteContext } from '../common/format.js';
import { textSink } from '../common/text-sink.js';
import { jsonConsumer } from './tasks.js';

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
  { schema, ids, into }: RowStream,
  { timeZone }: WriteContext,
  asLines: boolean,
): AsyncGenerator<Uint8Array> {
  const type = structOf((schema.fields as Field<ArrowType>[]).map(writableField));
  const style = { ids, type, timeZone, lead: asLines ? '' : ',\n', tail: asLines ? '\n' : '' };

  let isEmpty = true;
  for await (const text of into(textSink(ids, jsonConsumer(style)))) {
    // The opening bracket takes the place of the first comma.
    if (isEmpty && !asLines) text[0] = '['.charCodeAt(0);
    isEmpty = false;
    yield text;
  }
  if (!asLines) yield new TextEncoder().encode(isEmpty ? '[]\n' : '\n]\n');
}
