// Reads a file's split as rows of a table of many files, on any thread.
import type { Column } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { expand, type Rows } from '../../columns/select.js';
import { valueAt } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { openSplit, type SplitInput, type SplitReader } from '../../plan/table-provider.js';
import { portable } from '../../platform/portable.js';
import { sourceFields } from '../../sql/casts/rules.js';
import { BatchOf } from '../../sql/expressions/batch.js';
import { evaluate } from '../../sql/expressions/evaluate.js';
import { type Expression, type Reference, referencedIds } from '../../sql/expressions/expression.js';
import { operation } from '../../sql/expressions/operation.js';
import { childTypes, type DataType } from '../../types/data-type.js';
import { at, FlintheadError, quoteName } from '../../types/errors.js';

/** A column of the file as it is, or an expression whose column ids are the file's indexes plus one. */
export type ColumnMapping = number | Expression;

export const fileColumn = (index: number, type: DataType): Reference => ({ kind: 'column', id: index + 1, type });

export const indexesIn = (mapping: ColumnMapping): number[] =>
  typeof mapping === 'number' ? [mapping] : referencedIds([mapping]).map((id) => id - 1);

interface Mapped {
  readonly input: SplitInput;
  readonly mappings: ReadonlyMap<number, ColumnMapping>;
  readonly place: string | undefined;
}

export const mappedReader = portable('mapped', ({ input, mappings, place }: Mapped): SplitReader => {
  const reader = openSplit(input);
  const { length, findings } = reader;
  function read(index: number, rows?: Rows): Column {
    const mapping = mappings.get(index) as ColumnMapping;
    if (typeof mapping === 'number') return reader.read(mapping, rows);
    const compute = (): Column =>
      evaluate(mapping, new BatchOf(rows?.length ?? length, (id) => decode(reader.read(id - 1, rows))));
    return expand(place ? at(place, compute) : compute());
  }
  return { length, findings, read };
});

function refuseRounding(column: Column, from: DataType, to: DataType, name: string): void {
  const row = from.kind === 'bigint' && to.kind === 'double' ? kernels.firstBeyondDouble(column) : -1;
  if (row >= 0)
    throw new FlintheadError(
      'CANNOT_MERGE_SCHEMAS',
      `${quoteName(name)} is a double in one file, which would round the ${valueAt(column, from, row) as bigint} of another. ` +
        'Give `schema` (--schema), or read them apart.',
    );
  if (from.kind !== to.kind) return;
  const sources = from.kind === 'struct' && to.kind === 'struct' ? sourceFields(from, to, true) : [0];
  childTypes(to).forEach((child, position) => {
    const source = sources[position];
    if (source >= 0) refuseRounding(column.children[source], childTypes(from)[source], child, name);
  });
}

/** Its argument, which must lose nothing as the given type. */
export const keptExact = operation<{ to: DataType; name: string }>('kept-exact', {
  handlesNulls: true,
  throws: true,
  run([column], { type, options: { to, name } }) {
    refuseRounding(column, type, to, name);
    return column;
  },
});
