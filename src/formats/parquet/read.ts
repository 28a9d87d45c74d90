import type { DataType, Field, Schema } from 'apache-arrow';
import type { Data } from '../../columns/from-arrow.js';
import { LARGE_BYTES } from '../../exec/tables.js';
import type { Batch, Source } from '../../plan/plan.js';
import { FlintheadError } from '../../types/errors.js';
import { corrupt } from '../common/format.js';
import { type ByteInput, randomAccess } from '../../storage/input.js';
import { decodeRows, decodeSchema } from './decoder.js';
import { emptyFile, excerptOf, excerptSchema } from './excerpt.js';
import { fileFields, readFooter } from './footer.js';
import { ARROW_SCHEMA_KEY, type Footer } from './metadata.js';
import { calendarCheck, withExactInt96 } from './spark-times.js';

/** A row group beyond these is decoded in parts. */
const MAX_ROWS_AT_ONCE = 2 ** 21;
const MAX_BYTES_AT_ONCE = 256 * 2 ** 20;
const LARGE_ROWS = 100_000;
const ROWS_WITHOUT_COLUMNS = 2 ** 16;

function fail(error: unknown): never {
  const isOurs = error instanceof FlintheadError || (error as Error | undefined)?.name === 'AbortError';
  throw isOurs ? error : corrupt('a Parquet file', typeof error === 'string' ? new Error(error) : error);
}

/** Where the Arrow types that the writer noted are unknown here, Parquet's own serve. */
function schemaOf(footer: Footer): Promise<Schema> {
  return decodeSchema(emptyFile(footer)).catch(() =>
    decodeSchema(
      emptyFile({ ...footer, properties: footer.properties?.filter(({ key }) => key !== ARROW_SCHEMA_KEY) }),
    ),
  );
}

async function open(input: ByteInput): Promise<Source> {
  const file = await randomAccess(input);
  const footer = await readFooter(file);
  const stored = fileFields(footer);
  const schema = await schemaOf(footer);
  if (schema.fields.length !== stored.length) throw new Error('a group of its schema has no columns');
  const fields = (schema.fields as Field<DataType>[]).map((field, index) =>
    withExactInt96(field, stored[index].leaves),
  );
  const checkCalendar = calendarCheck(footer);

  async function* read(columns: readonly number[]): AsyncGenerator<Batch> {
    const chosen = columns.map((index) => stored[index]);
    const projected = excerptSchema(
      chosen,
      columns.map((index) => fields[index]),
    );
    for (const group of footer.rowGroups ?? []) {
      const { rowCount = 0 } = group;
      if (columns.length === 0)
        for (let left = rowCount; left > 0; left -= ROWS_WITHOUT_COLUMNS)
          yield { length: Math.min(left, ROWS_WITHOUT_COLUMNS), columns: [] };
      if (columns.length === 0 || rowCount === 0) continue;
      const { bytes, rawSize } = await excerptOf(file, group, chosen, projected);
      const step = Math.ceil(rowCount / Math.ceil(Math.max(rowCount / MAX_ROWS_AT_ONCE, rawSize / MAX_BYTES_AT_ONCE)));
      for (let done = 0; done < rowCount;) {
        const end = Math.min(done + step, rowCount);
        for await (const { numRows: length, data } of decodeRows(bytes, done, end - done)) {
          const children = data.children as Data[];
          children.forEach((child, position) =>
            checkCalendar(child, fields[columns[position]].name, chosen[position].leaves),
          );
          done += length;
          yield { length, columns: children };
        }
        if (done !== end) throw new Error('a row group has fewer rows than its footer says');
      }
    }
  }

  return {
    fields,
    metadata: new Map([...schema.metadata].filter(([key]) => key !== ARROW_SCHEMA_KEY)),
    isLarge: file.size >= LARGE_BYTES || (footer.rowCount ?? 0) >= LARGE_ROWS,
    async *read(columns) {
      try {
        yield* read(columns);
      } catch (error) {
        fail(error);
      }
    },
  };
}

export const openParquet = (input: ByteInput): Promise<Source> => open(input).catch(fail);
