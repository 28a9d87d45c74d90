// The rows of an operator that must see them all before it gives any.
import { type Column, sliceFixed } from '../../../columns/column.js';
import { concat, copyOf } from '../../../columns/concat.js';
import { decode } from '../../../columns/decode.js';
import type { Data } from '../../../columns/from-arrow.js';
import type { KeyColumn } from '../../../columns/keys.js';
import { type Layout, nullsOf, standardLayout } from '../../../columns/layout.js';
import { isFlat, loadPieces } from '../../../columns/load-pieces.js';
import { layoutOf } from '../../../columns/to-arrow.js';
import { guarded } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { Reservation } from '../../../memory/pool.js';
import type { Attribute } from '../../../plan/logical/plan.js';
import type { Split } from '../../../plan/table-provider.js';
import { newReference } from '../../../sql/expressions/deferred.js';
import type { ColumnId, Reference } from '../../../sql/expressions/expression.js';
import { BOOLEAN, type DataType } from '../../../types/data-type.js';
import { at } from '../../../types/errors.js';
import { type Chunk, indexesOf, type SizedChunk } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { pipelineOf, type Pipelines, withOperators } from '../../pipeline/pipeline.js';
import { runPipelines } from '../../pipeline/run.js';
import { collect, yieldIfDue } from '../../scheduler/schedule.js';
import { filterCall } from '../filter.js';
import { holdOrSpill, keepSink, type KeptChunk } from './keep.js';
import { heldReader } from './tasks.js';

type Columns = readonly Pick<Attribute, 'id' | 'type' | 'field'>[];

export const layoutOfColumn = ({ type, field }: Columns[number]): Layout =>
  field ? layoutOf(field) : standardLayout(type);

function spilledIfDue(chunk: KeptChunk, lasting: Reservation, job: Job): SizedChunk {
  const { length, resident, memory } = chunk;
  const held = holdOrSpill([...resident.values()], memory, job);
  if ('resident' in held) return { length, resident, unread: chunk.unread };
  const unread = chunk.unread.map(({ rows, ...columns }) => ({
    ...columns,
    rows: rows && lasting.keep(() => concat([rows])),
  }));
  memory.release();
  const split: Split = { length, isRereadable: true, prepare: () => () => heldReader({ length, held }) };
  return { length, resident: new Map(), unread: [...unread, { split, indexes: indexesOf([...resident.keys()]) }] };
}

/** The Arrow data of a column in all chunks, if they have it whole and in a form that can be copied straight to its place. */
function flatPieces(chunks: readonly Chunk[], id: ColumnId): Data[] | undefined {
  const pieces = chunks.flatMap(({ unread }) => {
    const found = unread.find(({ indexes, rows }) => indexes.has(id) && !rows);
    return found?.split.arrow?.(found.indexes.get(id) as number) ?? undefined;
  });
  return pieces.every((piece): piece is Data => piece !== undefined && isFlat(piece)) ? pieces : undefined;
}

export class HeldRows {
  private constructor(
    readonly chunks: readonly SizedChunk[],
    readonly length: number,
    /** For what the operator works out about the rows. It lasts as long as they do. */
    readonly memory: Reservation,
    private readonly reservations: readonly Reservation[],
  ) {}

  static async of(pipelines: Pipelines, columns: Columns, job: Job): Promise<HeldRows> {
    const memory = job.memory.reserve();
    const [chunks, reservations]: [SizedChunk[], Reservation[]] = [[], [memory]];
    let firstRow = 0;
    for await (const chunk of runPipelines(pipelines, keepSink(columns), job)) {
      chunks.push({ ...spilledIfDue(chunk, memory, job), firstRow });
      reservations.push(chunk.memory);
      firstRow += chunk.length;
    }
    return new HeldRows(chunks, firstRow, memory, reservations);
  }

  /** The rows, for one more pass. */
  get pass(): Pipelines {
    return [pipelineOf(this.chunks)];
  }

  /** The rows, for the last time. */
  get lastPass(): Pipelines {
    return [pipelineOf(this.chunks, this)];
  }

  release(): void {
    for (const reservation of this.reservations) reservation.release();
  }

  /** These rows with one more fixed-width column. */
  with(column: Column, type: DataType): [HeldRows, Reference] {
    const added = newReference(type);
    const chunks = this.chunks.map((chunk) => ({
      ...chunk,
      resident: new Map(chunk.resident).set(added.id, sliceFixed(column, chunk.firstRow ?? 0, chunk.length)),
    }));
    return [new HeldRows(chunks, this.length, this.memory, this.reservations), added];
  }

  /** The flagged rows, for the last time. */
  where(flags: Column, place: string): Pipelines {
    if (guarded(() => kernels.countFlags(flags)) === this.length) return this.lastPass;
    const [flagged, condition] = this.with(flags, BOOLEAN);
    return withOperators(flagged.lastPass, filterCall({ condition, place }));
  }

  /** Whole columns in shared memory, in their stored form. */
  async gather(columns: Columns, job: Job, memory = this.memory): Promise<Map<ColumnId, Column>> {
    if (this.length === 0)
      return new Map(columns.map((column) => [column.id, memory.keep(() => nullsOf(layoutOfColumn(column), 0))]));
    const flat = new Map(columns.map(({ id }) => [id, flatPieces(this.chunks, id)]));
    const unread = columns.filter(({ id }) => !flat.get(id) && !this.chunks.every(({ resident }) => resident.has(id)));
    const copies = unread.length ? await collect(runPipelines(this.pass, keepSink(unread, true), job)) : [];
    const whole = new Map<ColumnId, Column>();
    for (const [id, pieces] of flat) {
      const parts = (copies[0]?.resident.has(id) ? copies : this.chunks).map(
        ({ resident }) => resident.get(id) as Column,
      );
      whole.set(
        id,
        memory.keep(() => (pieces ? loadPieces(pieces) : copyOf(parts))),
      );
      await yieldIfDue();
    }
    for (const copy of copies) copy.memory.release();
    return whole;
  }

  /** The same, in the form that expressions work on. */
  async gatherDecoded(columns: readonly Reference[], place: string, job: Job): Promise<KeyColumn[]> {
    const whole = await this.gather(columns, job);
    return columns.map(({ id, type }) => ({
      type,
      column: at(place, () => this.memory.keep(() => decode(whole.get(id) as Column))),
    }));
  }
}
