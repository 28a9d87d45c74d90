// Reads and checks the description at a file's end.
import { MAX_TYPE_DEPTH } from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { type RandomAccess, startsWith } from '../../storage/input.js';
import { FOOTER, type Footer, MAGIC, type SchemaElement } from './metadata.js';
import { decodeThrift } from './thrift.js';

const TAIL_BYTES = 8;
/** A list or a map takes two levels. */
const DEEPEST_SCHEMA = 2 * MAX_TYPE_DEPTH + 1;

/** A field at the top of the schema. */
export interface FileField {
  readonly elements: readonly SchemaElement[];
  readonly leaves: readonly SchemaElement[];
  /** Where its chunks start among those of a row group. */
  readonly firstLeaf: number;
}

const encrypted = (): FlintheadError => unsupported('Encrypted Parquet');

export async function readFooter({ size, read }: RandomAccess): Promise<Footer> {
  if (size < MAGIC.length + TAIL_BYTES) throw new Error('its footer is missing');
  const tail = await read(size - TAIL_BYTES, size);
  if (startsWith(tail.subarray(4), 'PARE')) throw encrypted();
  const start = size - TAIL_BYTES - new DataView(tail.buffer, tail.byteOffset).getUint32(0, true);
  if (!startsWith(tail.subarray(4), MAGIC) || start < MAGIC.length) throw new Error('its footer is missing');
  const footer = decodeThrift(FOOTER, await read(start, size - TAIL_BYTES));
  if (footer.encryption) throw encrypted();
  const rows = footer.rowGroups?.reduce((total, { rowCount = -1 }) => (rowCount < 0 ? NaN : total + rowCount), 0);
  if (!footer.schema?.length || !Number.isSafeInteger(rows) || rows !== footer.rowCount)
    throw new Error('its footer is malformed');
  return footer;
}

/** The schema is a tree that is listed depth first. */
export function fileFields({ schema = [] }: Footer): FileField[] {
  let [next, leafCount] = [1, 0];
  function skip(depth: number): void {
    if (depth > DEEPEST_SCHEMA) throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${MAX_TYPE_DEPTH} deep.`);
    if (next >= schema.length) throw new Error('its schema is malformed');
    for (let left = schema[next++].childCount ?? 0; left > 0; left--) skip(depth + 1);
  }
  const fields: FileField[] = [];
  while (next < schema.length) {
    const start = next;
    skip(1);
    const elements = schema.slice(start, next);
    const leaves = elements.filter(({ childCount, type }) => !childCount && type !== undefined);
    fields.push({ elements, leaves, firstLeaf: leafCount });
    leafCount += leaves.length;
  }
  if (fields.length !== (schema[0].childCount ?? 0)) throw new Error('its schema is malformed');
  return fields;
}
