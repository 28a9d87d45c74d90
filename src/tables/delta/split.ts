// Checks a batch against the table, and splits it by partition.
import { type Column, sliceFixed } from '../../columns/column.js';
import { validFlags } from '../../columns/flags.js';
import type { Data } from '../../columns/from-arrow.js';
import { kernels } from '../../memory/kernels.js';
import { encodeKeys } from '../../columns/keys.js';
import { flaggedRows, gather } from '../../columns/select.js';
import { firstOfKeys, namesItself, sortedByKeys } from '../../columns/sort.js';
import { toValues } from '../../columns/values.js';
import type { Batch } from '../../plan/plan.js';
import { INT, STRING, type StructField } from '../../types/data-type.js';
import { at, FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import { castExactly, exported, loadAs } from './columns.js';
import { type DeltaField, membersOf, type TableSchema } from './schema.js';

export interface PartitionRows {
  /** As the log holds them, in the order of the partition columns. */
  readonly values: readonly (string | null)[];
  readonly rows: Batch;
}

const nullsIn = (column: Column): number =>
  column.validity ? column.length - kernels.countFlags(validFlags(column)) : 0;

/** The fields of a null struct are null, and are `excused`. */
function requireValues(column: Column, { type, nullable }: DeltaField, path: string, excused = 0): void {
  const nulls = nullsIn(column);
  if (!nullable && nulls > excused)
    throw new FlintheadError(
      'DELTA_NOT_NULL_CONSTRAINT_VIOLATED',
      `${quoteName(path)} is NOT NULL in the table, but a row has no value for it.`,
    );
  if (typeof type === 'string') return;
  const { children } = type.type === 'map' ? column.children[0] : column;
  membersOf(type).forEach((member, index) =>
    requireValues(children[index], member, `${path}.${member.name}`, type.type === 'struct' ? nulls : 0),
  );
}

function partitionTexts(column: Column, { name, type }: StructField): (string | null)[] {
  const texts = toValues(castExactly(column, type, STRING), STRING) as (string | null)[];
  if (texts.includes(''))
    throw unsupported(
      `An empty string in the partition column ${quoteName(name)}`,
      'Delta would read it back as null. Replace it first.',
    );
  if (type.kind !== 'timestamp') return texts;
  // Without the Z, Spark would read it in its session's zone.
  return texts.map(
    (text) =>
      text?.replace(
        / ([\d:]+)\.?(\d*)$/,
        (_, time: string, fraction: string) => `T${time}.${fraction.padEnd(6, '0')}Z`,
      ) ?? null,
  );
}

/** `given` has the data for each of the table's columns, where there is any. Only those at `stored` are kept. */
export function splitRows(
  given: readonly (Data | undefined)[],
  length: number,
  schema: TableSchema,
  stored: readonly number[],
  timeZone: string,
): PartitionRows[] {
  const { fields, declared, partitions } = schema;
  const columns = fields.map(({ name, type }, index) =>
    at(`column ${quoteName(name)}`, () => loadAs(given[index], type, length, timeZone)),
  );
  columns.forEach((column, index) => requireValues(column, declared.fields[index], fields[index].name));
  const batchOf = (count: number, pick: (column: Column) => Column): Batch => ({
    length: count,
    columns: stored.map((index) => exported(pick(columns[index]), fields[index].type)),
  });
  if (partitions.length === 0) return [{ values: [], rows: batchOf(length, (column) => column) }];
  const keys = encodeKeys(
    partitions.map((index) => ({ column: columns[index], type: fields[index].type })),
    length,
  );
  const order = sortedByKeys(keys);
  const firsts = flaggedRows(namesItself(firstOfKeys(gather(keys, order))));
  const texts = partitions.map((index) => partitionTexts(gather(columns[index], gather(order, firsts)), fields[index]));
  return (toValues(firsts, INT) as number[]).map((start, group, starts) => {
    const rows = sliceFixed(order, start, (starts[group + 1] ?? length) - start);
    return {
      values: texts.map((column) => column[group]),
      rows: batchOf(rows.length, (column) => gather(column, rows)),
    };
  });
}
