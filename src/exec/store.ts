// Whole columns in shared memory, from which sorts and joins pick rows in any order.
import { platform } from '#platform';
import * as arrow from 'apache-arrow';
import { type Column, sliceFixed } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { type Buffers, exportColumn } from '../columns/export.js';
import { type Data, type Dictionary, loadData } from '../columns/from-arrow.js';
import { kernels } from '../memory/kernels.js';
import { keysOf } from '../columns/keys.js';
import { allRows, concat, flaggedRows, gather, type Rows } from '../columns/select.js';
import { firstOfKeys, namesItself } from '../columns/sort.js';
import { toData } from '../columns/to-arrow.js';
import { arrowTypeOf } from '../plan/build.js';
import type { Attribute } from '../plan/plan.js';
import type { ColumnId } from '../sql/expressions/expression.js';
import { childFields, valuesClass } from '../types/arrow.js';
import { isIntegral, isText } from '../types/data-type.js';
import { at, quoteName, unsupported } from '../types/errors.js';
import { type Chunk, CHUNK_BYTES, CHUNK_ROWS, columnBytes } from './chunk.js';
import type { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { type StoredColumn, takeTask } from './relational-tasks.js';
import { runTasks } from './schedule.js';
import { guarded } from './task.js';
import { assignEach, type Workspace } from './workspace.js';

/** Rows that are all null. A dictionary is that of `like`, if there is one. */
export function nullData(type: arrow.DataType, length: number, like?: Data): Data {
  const empty = arrow.makeData({ type: type as arrow.Utf8 }) as Data;
  const { valueOffsets, values, stride, dictionary } = empty;
  const offsets = valueOffsets && new (valueOffsets.constructor as Int32ArrayConstructor)(length + 1);
  const zeros = values && new (valuesClass(type) as Uint8ArrayConstructor)(offsets ? 0 : length * stride);
  const children = childFields(type).map((field) => nullData(field.type, offsets ? 0 : length * stride));
  const buffers = [offsets, zeros, new Uint8Array(Math.ceil(length / 64) * 8)];
  return new arrow.Data(type, 0, length, length, buffers as never, children, like?.dictionary ?? dictionary);
}

export function heldBytes(chunks: readonly Chunk[], columns: readonly { readonly id: ColumnId }[]): number {
  let bytes = 0;
  for (const chunk of chunks) for (const { id } of columns) bytes += columnBytes(chunk, id);
  return bytes;
}

export const rowsPerChunk = (rowBytes: number): number =>
  Math.min(Math.ceil(CHUNK_BYTES / (rowBytes || 1)), CHUNK_ROWS);

/** One dictionary for many, and for each of those the new numbers of its values. */
function mergeDictionaries(
  dictionaries: readonly Dictionary[],
  attribute: Attribute,
): { merged: Dictionary; numbers: Map<Dictionary, Column> } {
  const { name, type } = attribute;
  const { dictionary: valueType, indices } = arrowTypeOf(attribute) as arrow.Dictionary<arrow.DataType, arrow.Int32>;
  const pieces = dictionaries.flatMap((each) => each.data as Data[]);
  const values = concat([...pieces, nullData(valueType, 0)].map((piece) => loadData(piece)));
  const firsts = isText(type) || isIntegral(type) ? firstOfKeys(keysOf(decode(values), type)) : allRows(values.length);
  const kept = flaggedRows(namesItself(firsts));
  if (kept.length > 2 ** (indices.bitWidth - Number(indices.isSigned)))
    throw unsupported(
      `Merging the dictionaries of ${quoteName(name)}, with ${kept.length} values for ${indices.bitWidth}-bit indices,`,
      'Give the column wider indices, or no dictionary.',
    );
  const all = kernels.numberGroups(firsts);
  const numbers = new Map<Dictionary, Column>();
  let first = 0;
  for (const each of dictionaries) {
    numbers.set(each, sliceFixed(all, first, each.length));
    first += each.length;
  }
  return {
    merged: new arrow.Vector([toData(exportColumn(gather(values, kept), type), valueType)]),
    numbers,
  };
}

function renumbered(indices: Column, numbers: Column): Column {
  const wide = decode({ ...indices, encoding: { kind: 'dictionary', values: numbers } });
  return { ...indices, values: kernels.resizeIntegers(wide, indices.width, false).values };
}

interface Stored extends StoredColumn {
  readonly id: ColumnId;
  /** No rows, but their Arrow type and dictionary. */
  readonly origin: Data;
}

function storeColumn(
  rows: HeldRows,
  attribute: Attribute,
  only: Column | undefined,
  workspace: Workspace,
  job: Job,
): Stored {
  const { id, type } = attribute;
  const isDictionary = arrowTypeOf(attribute).typeId === arrow.Type.Dictionary;
  const used = isDictionary ? rows.chunks.map((chunk) => chunk.columns.get(id)?.[0].dictionary as Dictionary) : [];
  const dictionaries = [...new Set(used)];
  const merging = dictionaries.length > 1 ? mergeDictionaries(dictionaries, attribute) : undefined;
  const origin = nullData(arrowTypeOf(attribute), 0);
  if (dictionaries.length) origin.dictionary = merging?.merged ?? dictionaries[0];
  let firstRow = 0;
  const parts = rows.chunks.map((chunk, index) => {
    const load = (): Column => {
      const part = job.frameInput(chunk, [id], false).columns.get(id) as Column;
      const numbers = merging?.numbers.get(used[index]);
      return numbers ? renumbered(part, numbers) : part;
    };
    if (!only) return load();
    const flags = sliceFixed(only, firstRow, chunk.length);
    firstRow += chunk.length;
    return guarded(() => {
      const part = gather(load(), flaggedRows(flags));
      return workspace.keep(() => concat([part]));
    });
  });
  const all = parts.length ? parts : [loadData(origin)];
  return { id, type, origin, column: workspace.keep(() => concat(all)) };
}

interface Storing {
  readonly workspace: Workspace;
  readonly place: string;
  readonly only?: Column | undefined;
}

export class Store {
  private constructor(
    private readonly columns: readonly Stored[],
    readonly rowBytes: number,
  ) {}

  /** With `only`, it holds just the flagged rows, and numbers them afresh. */
  static async of(
    rows: HeldRows,
    attributes: readonly Attribute[],
    { workspace, place, only }: Storing,
    job: Job,
  ): Promise<Store> {
    const columns: Stored[] = [];
    for (const attribute of attributes) {
      job.signal?.throwIfAborted();
      columns.push(at(place, () => guarded(() => storeColumn(rows, attribute, only, workspace, job))));
      // Columns that were read back from disk can only be dropped between turns of the event loop.
      if (rows.chunks.length > 1) await platform.yieldToEventLoop();
    }
    return new Store(columns, heldBytes(rows.chunks, attributes) / (rows.length || 1));
  }

  /** The columns as plain data, for tasks. */
  get shared(): StoredColumn[] {
    return this.columns.map(({ column, type }) => ({ column, type }));
  }

  wrap(picked: readonly Buffers[]): Map<ColumnId, readonly Data[]> {
    return new Map(this.columns.map(({ id, origin }, index) => [id, [toData(picked[index], origin.type, origin)]]));
  }

  async *take(rows: Rows, job: Job): AsyncGenerator<Chunk> {
    const size = rowsPerChunk(this.rowBytes);
    const slices = Array.from({ length: Math.ceil(rows.length / size) }, (_, index) =>
      sliceFixed(rows, index * size, Math.min(size, rows.length - index * size)),
    );
    let index = 0;
    for await (const picked of runTasks(takeTask, this.shared, assignEach<Rows, Buffers[]>(slices), job))
      yield { length: slices[index++].length, columns: this.wrap(picked) };
  }
}
