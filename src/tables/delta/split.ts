// Checks a morsel against the table, and splits it by partition, on any thread.
import { type Column, sliceFixed } from '../../columns/column.js';
import { type Buffers, exportColumn } from '../../columns/export.js';
import { validFlags } from '../../columns/flags.js';
import { encodeKeys } from '../../columns/keys.js';
import { standardLayout } from '../../columns/layout.js';
import { expand, flaggedRows, gather } from '../../columns/select.js';
import { firstOfKeys, namesItself, sortedByKeys } from '../../columns/sort.js';
import { toValues } from '../../columns/values.js';
import type { Morsel } from '../../exec/pipeline/morsel.js';
import type { Consumer } from '../../exec/pipeline/sink.js';
import { withScratch } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { portable } from '../../platform/portable.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { INT, STRING, type StructField } from '../../types/data-type.js';
import { FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import { castColumnExactly } from './columns.js';
import { type DeltaField, membersOf, type TableSchema } from './schema.js';

export interface PartitionRows {
  /** As the log holds them, in the order of the partition columns. */
  readonly values: readonly (string | null)[];
  readonly length: number;
  readonly columns: readonly Buffers[];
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
  const texts = toValues(castColumnExactly(column, type, STRING), STRING) as (string | null)[];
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

interface Splitting {
  /** Each of the table's columns, in its type. Only those at `stored` are kept. */
  readonly values: readonly Expression[];
  readonly schema: TableSchema;
  readonly stored: readonly number[];
}

function splitRows(morsel: Morsel, { values, schema, stored }: Splitting): PartitionRows[] {
  const [{ fields, declared, partitions }, { length }] = [schema, morsel];
  const columns = fields.map(({ name }, index) => expand(morsel.compute(values[index], `column ${quoteName(name)}`)));
  columns.forEach((column, index) => requireValues(column, declared.fields[index], fields[index].name));
  const batchOf = (count: number, pick: (column: Column) => Column): Omit<PartitionRows, 'values'> => ({
    length: count,
    columns: stored.map((index) =>
      withScratch(() => exportColumn(pick(columns[index]), standardLayout(fields[index].type))),
    ),
  });
  if (partitions.length === 0) return [{ values: [], ...batchOf(length, (column) => column) }];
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
      ...batchOf(rows.length, (column) => gather(column, rows)),
    };
  });
}

export const splitting = portable(
  'delta-split',
  (settings: Splitting): Consumer<PartitionRows[]> =>
    (morsel) =>
      splitRows(morsel, settings),
);
