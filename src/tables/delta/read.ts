// A snapshot's files as one source. A file may lack columns that were added later, and has no partition columns.
import { LARGE_BYTES } from '../../exec/arrow/tables.js';
import { openParquet } from '../../formats/parquet/read/index.js';
import type { Split, TableProvider } from '../../plan/table-provider.js';
import { literal } from '../../sql/expressions/expression.js';
import type { ByteInput } from '../../storage/input.js';
import { fromArrowType, sameArrowType, toArrowField } from '../../types/arrow.js';
import { STRING, VOID } from '../../types/data-type.js';
import { placed } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import { type ColumnMapping, fileColumn } from '../listing/mapped-reader.js';
import { scanMapped } from '../listing/mapped.js';
import type { AddFile, Snapshot } from './actions.js';
import { castExactly } from './columns.js';
import { schemaOf } from './schema.js';
import { locate, openStored } from './storage.js';

export const sizeOf = (files: readonly AddFile[]): number => files.reduce((total, { size }) => total + size, 0);

/** Parquet is a few times smaller than its rows. */
const LARGE_TABLE_BYTES = LARGE_BYTES / 4;

/** For a guess at the number of rows. */
const TYPICAL_ROW_BYTES = 50;

/** `watch` may wrap each file as it is opened. */
export function tableRows(
  { root, metadata, files }: Snapshot,
  watch = (input: ByteInput): ByteInput => input,
): TableProvider {
  const schema = schemaOf(metadata);
  const fields = schema.fields.map(({ name, type }) => toArrowField(name, type));

  function mappingOf(
    index: number,
    { partitionValues }: AddFile,
    stored: readonly (Pick<TableProvider['fields'][number], 'name' | 'type'> & { index: number })[],
  ): ColumnMapping {
    const { name, type } = schema.fields[index];
    if (schema.partitions.includes(index)) {
      const text = Object.entries(partitionValues ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
      return castExactly(literal(text || null, STRING), type);
    }
    const found = findNamed(stored, name);
    if (!found) return literal(null, type);
    return sameArrowType(found.type, fields[index].type)
      ? found.index
      : castExactly(fileColumn(found.index, fromArrowType(found.type)), type);
  }

  return {
    fields,
    statistics: { rows: sizeOf(files) / TYPICAL_ROW_BYTES, isLarge: sizeOf(files) >= LARGE_TABLE_BYTES },
    async *scan(request): AsyncGenerator<Split> {
      const wanted = new Set(request.columns);
      for (const file of files) {
        const path = locate(root, file.path);
        try {
          request.execution.signal?.throwIfAborted();
          const provider = await openParquet(watch(await openStored(path)));
          const stored = provider.fields.map(({ name, type }, index) => ({ name, type, index }));
          const mappings = fields.map((_, index) =>
            wanted.has(index) ? mappingOf(index, file, stored) : literal(null, VOID),
          );
          yield* scanMapped(provider, mappings, request, path);
        } catch (error) {
          throw placed(path, error);
        }
      }
    },
  };
}
