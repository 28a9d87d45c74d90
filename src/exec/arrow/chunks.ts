// Arrow batches, cut and joined to the size of morsels without copying any rows.
import { Type } from 'apache-arrow';
import { type Data, type Dictionary, spanOf, valueWidth } from '../../columns/from-arrow.js';
import type { ArrowBatch } from '../../plan/table-provider.js';
import { MORSEL_BYTES, MORSEL_ROWS, rangesOf } from '../pipeline/chunk.js';

/** A column may come in several pieces, when the batches are small. */
export interface ArrowChunk {
  readonly length: number;
  readonly columns: readonly (readonly Data[])[];
}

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

function joinChunks(chunks: readonly ArrowChunk[]): ArrowChunk {
  const length = chunks.reduce((total, chunk) => total + chunk.length, 0);
  return { length, columns: chunks[0].columns.map((_, index) => chunks.flatMap(({ columns }) => columns[index])) };
}

function sameDictionaries(a: Data, b: Data): boolean {
  return (
    a.dictionary === b.dictionary &&
    a.children.every((child, index) => sameDictionaries(child as Data, b.children[index] as Data))
  );
}

const canJoin = (a: ArrowChunk, b: ArrowBatch): boolean =>
  a.columns.every(([piece], index) => sameDictionaries(piece, b.columns[index]));

/** How many tasks' worth of rows a batch holds. */
function weightOf({ length, columns }: ArrowBatch, maxRows: number): number {
  return Math.max(length / maxRows, columns.reduce((total, data) => total + byteSize(data), 0) / MORSEL_BYTES);
}

export async function* resize(batches: AsyncIterable<ArrowBatch> | Iterable<ArrowBatch>): AsyncGenerator<ArrowChunk> {
  let held: ArrowChunk[] = [];
  let heldWeight = 0;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    const pieces = batch.columns.map((data) => [data]);
    const weight = weightOf(batch, MORSEL_ROWS);
    const isSmall = weight <= 1 / 2;
    if (held.length && !(isSmall && heldWeight + weight <= 1 && canJoin(held[0], batch))) {
      yield joinChunks(held);
      [held, heldWeight] = [[], 0];
    }
    if (isSmall) {
      held.push({ length: batch.length, columns: pieces });
      heldWeight += weight;
      continue;
    }
    const count = Math.ceil(weight < MIN_DOUBLED ? weight : weightOf(batch, 2 * MORSEL_ROWS));
    for (const { start, length } of rangesOf(batch.length, Math.ceil(batch.length / count)))
      yield { length, columns: pieces.map((column) => slicePieces(column, start, length)) };
  }
  if (held.length) yield joinChunks(held);
}

/** A batch for each stretch of rows in which no column changes its piece. */
export function* alignedBatches(chunk: ArrowChunk): Generator<ArrowBatch> {
  const cursors = chunk.columns.map((pieces) => ({ pieces, index: 0, used: 0 }));
  for (let left = chunk.length; left > 0;) {
    const length = cursors.reduce(
      (least, { pieces, index, used }) => Math.min(least, pieces[index].length - used),
      left,
    );
    const children = cursors.map((cursor) => {
      const piece = cursor.pieces[cursor.index];
      const part = length === piece.length ? piece : piece.slice(cursor.used, length);
      cursor.used += length;
      if (cursor.used === piece.length) [cursor.index, cursor.used] = [cursor.index + 1, 0];
      return part;
    });
    yield { length, columns: children };
    left -= length;
  }
}
