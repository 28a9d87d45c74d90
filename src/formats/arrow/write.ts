import * as arrow from 'apache-arrow';
import { decode } from '../../columns/decode.js';
import { exportColumn } from '../../columns/export.js';
import {
  type Data,
  type Dictionary,
  type DictionaryLoader,
  loadData,
  loadDictionary,
  spanOf,
} from '../../columns/from-arrow.js';
import { layoutOf, toData } from '../../columns/to-arrow.js';
import { recordBatchesOf } from '../../exec/arrow/sink.js';
import { toRecordBatch } from '../../exec/arrow/tables.js';
import type { RowStream } from '../../exec/pipeline/sink.js';
import { guarded } from '../../memory/arena.js';
import { joinBytes } from '../../storage/memory.js';
import { fromArrowType, hasDictionary, toArrowType } from '../../types/arrow.js';
import type { WriteContext } from '../common/format.js';
import { registerEncoder } from './codecs.js';

type Field = arrow.Field<arrow.DataType>;

/** Takes a writer's bytes as they are written, so that none wait in its own queue. */
class Collector extends arrow.AsyncByteQueue {
  readonly parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }
}

/** The file format has one dictionary for a column, but each batch may bring its own. */
function withPlainType(field: Field): Field {
  return hasDictionary(field.type) ? field.clone({ type: toArrowType(fromArrowType(field.type)) }) : field;
}

function isSliced(data: Data): boolean {
  return data.offset !== 0 || (data.valueOffsets && spanOf(data)[0] !== 0) || (data.children as Data[]).some(isSliced);
}

/** Data in buffers of its own, since apache-arrow writes some slices wrongly. */
function compact(data: Data, { name, type }: Field, isDecoded: boolean): Data {
  if (!isDecoded && (!isSliced(data) || type.typeId === arrow.Type.Union)) return data;
  return guarded(() => {
    const dictionaries: Dictionary[] = [];
    const shared: DictionaryLoader = (dictionary) => ({
      ...loadDictionary(dictionary),
      token: dictionaries.push(dictionary) - 1,
    });
    const column = loadData(data, shared);
    return toData(
      exportColumn(isDecoded ? decode(column) : column, layoutOf({ name, type })),
      type,
      (token) => dictionaries[token],
    );
  });
}

interface Compressor {
  _compressBodyBuffers(buffers: ArrayBufferView[]): { buffers: Uint8Array[] };
}

/** The format puts a buffer's size before compression in front of it, but apache-arrow 21 puts its size after. */
function correctSizePrefixes(writer: Compressor): void {
  const compress = writer._compressBodyBuffers.bind(writer);
  writer._compressBodyBuffers = (originals) => {
    const body = compress(originals);
    originals.forEach(({ byteLength }, index) => {
      const [prefix, contents] = body.buffers.slice(2 * index, 2 * index + 2);
      if (contents.length < byteLength) prefix.set(new Uint8Array(BigInt64Array.of(BigInt(byteLength)).buffer));
    });
    return body;
  };
}

export async function* writeArrow(
  kind: 'file' | 'stream',
  rows: RowStream,
  context: WriteContext,
): AsyncGenerator<Uint8Array> {
  const given = rows.schema;
  const fields = (given.fields as Field[]).map((field) => (kind === 'file' ? withPlainType(field) : field));
  const schema = new arrow.Schema(fields, given.metadata);
  const Writer = kind === 'file' ? arrow.RecordBatchFileWriter : arrow.RecordBatchStreamWriter;
  const collector = new Collector();
  const writer = new Writer({ compressionType: await registerEncoder(context.options.compression) });
  correctSizePrefixes(writer as unknown as Compressor);
  writer.reset(collector, schema);
  for await (const { numRows: length, data } of recordBatchesOf(rows)) {
    if (length === 0) continue;
    const columns = fields.map((field, index) =>
      compact(data.children[index] as Data, field, field !== given.fields[index]),
    );
    writer.write(toRecordBatch({ length, columns }, schema));
    yield joinBytes(collector.parts.splice(0));
  }
  writer.close();
  yield joinBytes(collector.parts);
}
