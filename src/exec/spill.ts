// Rows that a keyed operator holds go to disk once there are too many for memory.
import { platform } from '#platform';
import { type Buffers, exportColumn } from '../columns/export.js';
import { type Data, loadData } from '../columns/from-arrow.js';
import { fixedColumn } from '../columns/column.js';
import { toData } from '../columns/to-arrow.js';
import type { SpillFile } from '../platform/thread.js';
import type { ColumnId } from '../sql/expressions/expression.js';
import { fromArrowType } from '../types/arrow.js';
import { byteSize, type Chunk, type ChunkColumns } from './chunk.js';
import { guarded } from './task.js';

const BUFFER_NAMES = ['validity', 'offsets', 'values', 'viewed'] as const;

/** Writes the buffers, and gives the way to read them back. */
function store(buffers: Buffers, file: SpillFile): () => Buffers {
  const { length, nullCount } = buffers;
  const places = BUFFER_NAMES.flatMap((name) => {
    const buffer = buffers[name];
    return buffer ? [{ name, position: file.append(new Uint8Array(buffer)), size: buffer.byteLength }] : [];
  });
  return reader(
    { length, nullCount },
    places,
    buffers.children.map((child) => store(child, file)),
    file,
  );
}

/** Apart from `store`, so that what it gives holds none of the buffers. */
function reader(
  counts: Omit<Buffers, 'children'>,
  places: readonly { name: string; position: number; size: number }[],
  children: readonly (() => Buffers)[],
  file: SpillFile,
): () => Buffers {
  return () => ({
    ...counts,
    ...Object.fromEntries(places.map(({ name, position, size }) => [name, file.read(position, size)])),
    children: children.map((read) => read()),
  });
}

/** Dictionaries stay in memory. */
function withoutRows({ type, dictionary, children }: Data): Data {
  return { type, dictionary, children: (children as Data[]).map(withoutRows) } as Data;
}

const compact = (piece: Data): Buffers =>
  guarded(() =>
    exportColumn(
      loadData(piece, () => fixedColumn(0, 1)),
      fromArrowType(piece.type),
    ),
  );

class SpilledColumns implements ChunkColumns {
  private readonly pieces = new Map<ColumnId, { read: () => Buffers; shape: Data }[]>();
  private readonly recent = new Map<ColumnId, WeakRef<Data[]>>();

  constructor(columns: ChunkColumns, file: SpillFile) {
    for (const [id, pieces] of columns)
      this.pieces.set(
        id,
        pieces.map((piece) => ({ read: store(compact(piece), file), shape: withoutRows(piece) })),
      );
  }

  get(id: ColumnId): Data[] | undefined {
    const pieces =
      this.recent.get(id)?.deref() ?? this.pieces.get(id)?.map(({ read, shape }) => toData(read(), shape.type, shape));
    if (pieces) this.recent.set(id, new WeakRef(pieces));
    return pieces;
  }

  keys(): Iterable<ColumnId> {
    return this.pieces.keys();
  }

  *[Symbol.iterator](): Generator<[ColumnId, Data[]]> {
    for (const id of this.keys()) yield [id, this.get(id) as Data[]];
  }
}

/** One for each job. */
export class Spill {
  private file: SpillFile | undefined;

  /** `room` is how many bytes of rows may stay in memory. */
  constructor(private room: number) {}

  async hold(chunk: Chunk): Promise<Chunk> {
    if (this.room === Infinity || !platform.openSpillFile) return chunk;
    for (const [, pieces] of chunk.columns) for (const piece of pieces) this.room -= byteSize(piece);
    if (this.room >= 0) return chunk;
    this.file ??= await platform.openSpillFile();
    return { length: chunk.length, columns: new SpilledColumns(chunk.columns, this.file) };
  }

  end(): void {
    this.file?.close();
    this.file = undefined;
  }
}
