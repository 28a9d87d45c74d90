// parquet-wasm reads only whole files from memory. So it is given a small one at a time: the chunks
// of some fields in one row group, under a footer that is made for them.
import { type DataType, type Field, Schema } from 'apache-arrow';
import { unsupported } from '../../types/errors.js';
import { joinBytes, type RandomAccess } from '../../storage/input.js';
import type { FileField } from './footer.js';
import { arrowSchemaProperty, CODEC, type Footer, footerBytes, MAGIC, magicBytes, type RowGroup } from './metadata.js';

export function emptyFile({ schema, properties }: Footer): Uint8Array {
  return joinBytes([magicBytes(), footerBytes({ schema, properties, rowCount: 0, rowGroups: [] })]);
}

/** The schema of an excerpt. Its fields are numbered, since a file's own names may repeat. */
export function excerptSchema(chosen: readonly FileField[], fields: readonly Field<DataType>[]): Footer {
  const elements = chosen.flatMap(({ elements: [head, ...rest] }, index) => [
    // The name of a list's group can tell which of the older layouts it has.
    { ...head, name: `${index}` },
    ...rest.map((element, position) =>
      position === 0 && element.name === `${head.name}_tuple` ? { ...element, name: 'array' } : element,
    ),
  ]);
  return {
    schema: [{ name: 'schema', childCount: chosen.length }, ...elements],
    properties: [arrowSchemaProperty(new Schema(fields.map((field, index) => field.clone({ name: `${index}` }))))],
  };
}

export interface Excerpt {
  readonly bytes: Uint8Array;
  /** Of its pages before compression. */
  readonly rawSize: number;
}

export async function excerptOf(
  file: RandomAccess,
  group: RowGroup,
  chosen: readonly FileField[],
  schema: Footer,
): Promise<Excerpt> {
  const parts = [magicBytes()];
  const chunks: RowGroup['chunks'] = [];
  let [offset, rawSize] = [MAGIC.length, 0];
  for (const leaf of chosen.flatMap(({ leaves, firstLeaf }) => leaves.map((_, index) => firstLeaf + index))) {
    const { metadata = {}, filePath } = group.chunks?.[leaf] ?? {};
    if (filePath) throw unsupported('A Parquet file whose columns lie in other files');
    if (metadata.codec === CODEC.lzo) throw unsupported('Parquet that is compressed with LZO');
    const { dataOffset = -1, dictionaryOffset = 0, size = -1 } = metadata;
    // Some writers give an offset of 0 for a page that is not there.
    const hasDictionary = dictionaryOffset > 0 && (dictionaryOffset < dataOffset || dataOffset === 0);
    const start = hasDictionary ? dictionaryOffset : dataOffset;
    if (start < MAGIC.length || size < 0 || start + size > file.size) throw new Error('a column lies outside it');
    if (offset + size > file.size) throw new Error('its columns overlap');
    parts.push(await file.read(start, start + size));
    const offsets = {
      dataOffset: offset + Math.max(dataOffset - start, 0),
      dictionaryOffset: hasDictionary ? offset : undefined,
    };
    chunks.push({ fileOffset: 0, metadata: { ...metadata, ...offsets, statistics: undefined } });
    offset += size;
    rawSize += metadata.rawSize ?? 0;
  }
  const { rowCount } = group;
  parts.push(footerBytes({ ...schema, rowCount, rowGroups: [{ chunks, rawSize, rowCount }] }));
  return { bytes: joinBytes(parts), rawSize };
}
