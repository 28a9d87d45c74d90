// Between operators, rows lie outside shared memory as Arrow data, so their number has no limit there.
import { Type } from 'apache-arrow';
import { type Column, sliceFixed } from '../columns/column.js';
import { type Data, type Dictionary, spanOf, valueWidth } from '../columns/from-arrow.js';
import type { ColumnId } from '../sql/expressions/expression.js';

/** A Map, unless the chunk lies on disk; then a column is read when it is asked for. */
export interface ChunkColumns extends Iterable<readonly [ColumnId, readonly Data[]]> {
  get(id: ColumnId): readonly Data[] | undefined;
  keys(): Iterable<ColumnId>;
}

/** The rows of one task. A column may come in several pieces, when the input's batches are small. */
export interface Chunk {
  readonly length: number;
  readonly columns: ChunkColumns;
  /** Columns that a keyed operator has worked out for these rows, and that are in shared memory already. */
  readonly resident?: ReadonlyMap<ColumnId, Column>;
  /** The bytes of each column, where measuring them again could mean reading them from disk. */
  readonly sizes?: ReadonlyMap<ColumnId, number>;
}

/** Enough rows to make a task's overhead small, and few enough for a column to stay in the cache. */
export const CHUNK_ROWS = 65_536;
export const CHUNK_BYTES = 16 * 2 ** 20;
/** A batch that has this many chunks to share out gets longer ones, since each task for a worker costs two messages. */
const MIN_DOUBLED = 12;
const VIEW_SIZE = 16;

/** Close enough to size chunks by. */
export function byteSize(data: Data): number {
  const children = data.children as Data[];
  if (data.valueOffsets && data.typeId !== Type.Union) {
    const [start, end] = spanOf(data);
    const each = children.length ? byteSize(children[0]) / Math.max(children[0].length, 1) : 1;
    return 4 * data.length + (end - start) * each;
  }
  if (children.length) return children.reduce((total, child) => total + byteSize(child), 0);
  if (data.typeId === Type.Utf8View || data.typeId === Type.BinaryView)
    return data.length * (VIEW_SIZE + sampledViewSize(data));
  if (data.dictionary) return data.length * (valueWidth(data) + meanSize(data.dictionary as Dictionary));
  return data.values ? data.length * valueWidth(data) : data.length;
}

export function columnBytes({ columns, sizes }: Chunk, id: ColumnId): number {
  return sizes?.get(id) ?? (columns.get(id) ?? []).reduce((total, piece) => total + byteSize(piece), 0);
}

function meanSize({ data: [first] }: Dictionary): number {
  return first?.length ? byteSize(first as Data) / first.length : 0;
}

const VIEW_SAMPLES = 32;

function sampledViewSize(data: Data): number {
  const { buffer, byteOffset } = data.values as Uint8Array;
  const views = new DataView(buffer, byteOffset);
  let total = 0;
  for (let sample = 0; sample < VIEW_SAMPLES && data.length; sample++) {
    const row = Math.floor((sample * data.length) / VIEW_SAMPLES);
    if (data.getValid(row)) total += views.getUint32(VIEW_SIZE * row, true);
  }
  return total / VIEW_SAMPLES;
}

export function slicePieces(pieces: readonly Data[], start: number, length: number): Data[] {
  const sliced: Data[] = [];
  let first = 0;
  for (const piece of pieces) {
    const [from, to] = [Math.max(start - first, 0), Math.min(start + length - first, piece.length)];
    if (from < to) sliced.push(to - from === piece.length ? piece : piece.slice(from, to - from));
    first += piece.length;
  }
  return sliced;
}

function sliceChunk({ columns }: Chunk, start: number, length: number): Chunk {
  return { length, columns: new Map(Array.from(columns, ([id, pieces]) => [id, slicePieces(pieces, start, length)])) };
}

/** About `count` chunks of equal length, with their resident columns. */
export function splitChunk(chunk: Chunk, count: number): Chunk[] {
  const rows = Math.ceil(chunk.length / count);
  return Array.from({ length: Math.ceil(chunk.length / rows) }, (_, index) => {
    const [start, length] = [index * rows, Math.min(rows, chunk.length - index * rows)];
    const resident = Array.from(
      chunk.resident ?? [],
      ([id, column]) => [id, sliceFixed(column, start, length)] as const,
    );
    return { ...sliceChunk(chunk, start, length), resident: new Map(resident) };
  });
}

function joinChunks(chunks: readonly Chunk[]): Chunk {
  if (chunks.length === 1) return chunks[0];
  const length = chunks.reduce((total, chunk) => total + chunk.length, 0);
  return {
    length,
    columns: new Map(
      Array.from(chunks[0].columns.keys(), (id) => [id, chunks.flatMap((chunk) => chunk.columns.get(id) ?? [])]),
    ),
  };
}

function sameDictionaries(a: Data, b: Data): boolean {
  return (
    a.dictionary === b.dictionary &&
    a.children.every((child, index) => sameDictionaries(child as Data, b.children[index] as Data))
  );
}

function canJoin(a: Chunk, b: Chunk): boolean {
  for (const [id, [piece]] of a.columns) if (!sameDictionaries(piece, (b.columns.get(id) as Data[])[0])) return false;
  return true;
}

/** How many tasks' worth of rows a chunk holds. */
function weightOf(chunk: Chunk, maxRows: number): number {
  let bytes = 0;
  for (const [, pieces] of chunk.columns) for (const piece of pieces) bytes += byteSize(piece);
  return Math.max(chunk.length / maxRows, bytes / CHUNK_BYTES);
}

/** Cuts large chunks and joins small ones, without copying any rows. */
export async function* resize(chunks: AsyncIterable<Chunk>, maxRows = Infinity): AsyncGenerator<Chunk> {
  let held: Chunk[] = [];
  let heldWeight = 0;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const weight = weightOf(chunk, Math.min(maxRows, CHUNK_ROWS));
    const isSmall = weight <= 1 / 2;
    if (held.length && !(isSmall && heldWeight + weight <= 1 && canJoin(held[0], chunk))) {
      yield joinChunks(held);
      [held, heldWeight] = [[], 0];
    }
    if (isSmall) {
      held.push(chunk);
      heldWeight += weight;
      continue;
    }
    const count = weight < MIN_DOUBLED ? weight : weightOf(chunk, Math.min(maxRows, 2 * CHUNK_ROWS));
    const rows = Math.ceil(chunk.length / Math.ceil(count));
    for (let start = 0; start < chunk.length; start += rows)
      yield rows === chunk.length ? chunk : sliceChunk(chunk, start, Math.min(rows, chunk.length - start));
  }
  if (held.length) yield joinChunks(held);
}
