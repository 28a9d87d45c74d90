// A snapshot's files as one source. A file may lack columns that were added later, and has no partition columns.
import { asConstant } from '../../columns/column.js';
import type { Data } from '../../columns/from-arrow.js';
import { fromValues } from '../../columns/values.js';
import { LARGE_BYTES } from '../../exec/tables.js';
import { guarded } from '../../exec/task.js';
import type { Batch, Execution, Source } from '../../plan/plan.js';
import { sameArrowType, toArrowField } from '../../types/arrow.js';
import { STRING } from '../../types/data-type.js';
import { placed } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import type { ByteInput } from '../../storage/input.js';
import { openParquet } from '../../formats/parquet/read.js';
import type { AddFile, Snapshot } from './actions.js';
import { castExactly, exported, loadAs } from './columns.js';
import { schemaOf } from './schema.js';
import { locate, openStored } from './storage.js';

export const sizeOf = (files: readonly AddFile[]): number => files.reduce((total, { size }) => total + size, 0);

/** Parquet is a few times smaller than its rows. */
const LARGE_TABLE_BYTES = LARGE_BYTES / 4;

/** `watch` may wrap each file as it is opened. */
export function tableRows({ root, metadata, files }: Snapshot, watch = (input: ByteInput): ByteInput => input): Source {
  const schema = schemaOf(metadata);
  const fields = schema.fields.map(({ name, type }) => toArrowField(name, type));

  function partitionData({ partitionValues }: AddFile, index: number, length: number): Data {
    const { name, type } = schema.fields[index];
    const text = Object.entries(partitionValues ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
    return guarded(() =>
      exported(asConstant(castExactly(fromValues([text || null], STRING), STRING, type), length), type),
    );
  }

  function storedData(data: Data | undefined, index: number, length: number): Data {
    const { type } = schema.fields[index];
    return data && sameArrowType(data.type, fields[index].type)
      ? data
      : guarded(() => exported(loadAs(data, type, length), type));
  }

  async function* readFile(
    file: AddFile,
    path: string,
    wanted: readonly number[],
    execution: Execution,
  ): AsyncGenerator<Batch> {
    const source = await openParquet(watch(await openStored(path)));
    const stored = source.fields.map(({ name }, index) => ({ name, index }));
    const places = wanted.map((index) =>
      schema.partitions.includes(index) ? undefined : findNamed(stored, fields[index].name)?.index,
    );
    const present = places.filter((position) => position !== undefined);
    for await (const { length, columns } of source.read(present, execution)) {
      let next = 0;
      const dataOf = (index: number, position: number): Data =>
        schema.partitions.includes(index)
          ? partitionData(file, index, length)
          : storedData(places[position] === undefined ? undefined : columns[next++], index, length);
      yield { length, columns: wanted.map(dataOf) };
    }
  }

  return {
    fields,
    isLarge: sizeOf(files) >= LARGE_TABLE_BYTES,
    async *read(columns, execution) {
      for (const file of files) {
        const path = locate(root, file.path);
        try {
          execution.signal?.throwIfAborted();
          yield* readFile(file, path, columns, execution);
        } catch (error) {
          throw placed(path, error);
        }
      }
    },
  };
}
