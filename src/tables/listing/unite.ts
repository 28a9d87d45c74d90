// Several files as one source, with their columns united by name.
import type { DataType as ArrowType, Field } from 'apache-arrow';
import { type Column, nullColumn } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { exportColumn } from '../../columns/export.js';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { kernels } from '../../memory/kernels.js';
import { toData } from '../../columns/to-arrow.js';
import { valueAt } from '../../columns/values.js';
import { guarded } from '../../exec/task.js';
import type { Batch } from '../../plan/plan.js';
import { castColumn } from '../../sql/casts/cast.js';
import { sourceFields } from '../../sql/casts/rules.js';
import { fromArrowType, hasDictionary, sameArrowType, toArrowField } from '../../types/arrow.js';
import { childTypes, type DataType, sameType, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { commonType, type Member, membersByName, retyped, typeOfMember } from './common-types.js';
import type { FileSource } from '../../formats/common/format.js';
import type { Reading } from '../../formats/open.js';

/** So many files are work enough for threads, however small each is. */
const MANY_FILES = 16;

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

function converted(data: Data | undefined, length: number, field: Field<ArrowType>, timeZone: string): Data {
  if (data && sameArrowType(data.type, field.type)) return data;
  const to = fromArrowType(field.type);
  const convert = (given: Data): Column => {
    const [column, from] = [decode(loadData(given)), fromArrowType(given.type)];
    refuseRounding(column, from, to, field.name);
    return castColumn(column, from, to, { mode: 'ansi', byName: true, reported: false, timeZone, now: 0n });
  };
  return toData(
    guarded(() => exportColumn(data ? convert(data) : nullColumn(to, length), to)),
    field.type,
  );
}

/** A column keeps its Arrow type if all files have it, and store it alike. */
function unitedField(members: readonly Member[], sourceCount: number, type: DataType): Field<ArrowType> {
  const fields = members.map(({ source, index }) => source.fields[index]);
  const [first] = fields;
  const isUniform = fields.length === sourceCount && fields.every((field) => sameArrowType(field.type, first.type));
  if (isUniform && !hasDictionary(first.type))
    return first.clone({ nullable: fields.some(({ nullable }) => nullable) });
  return toArrowField(first.name, type.kind === 'void' ? typeOfMember(members[0]) : type);
}

export function unite(
  given: readonly FileSource[],
  { timeZone, warn }: Pick<Reading, 'timeZone' | 'warn'>,
): FileSource {
  if (given.length === 1) return given[0];
  const nameOf = ([{ source, index }]: readonly Member[]): string => source.fields[index].name;
  const before = membersByName(given);
  const types = before.map((members) => commonType(members, nameOf(members)));
  const sources = retyped(given, before, types);
  const groups = membersByName(sources);
  const fields = groups.map((members, group) => unitedField(members, sources.length, types[group]));
  groups.forEach((members, group) => {
    const other = members.map(typeOfMember).find((type) => type.kind !== 'void' && !sameType(type, types[group]));
    if (other && types[group].kind === 'string')
      warn(`column ${quoteName(nameOf(members))}`, `It is ${typeName(other)} in only some files, so it became string.`);
  });
  const indexes = groups.map((members) => new Map(members.map(({ source, index }) => [source, index])));
  return {
    fields,
    isLarge: sources.length >= MANY_FILES || sources.some(({ isLarge }) => isLarge),
    async *read(columns, execution): AsyncGenerator<Batch> {
      for (const source of sources) {
        const own = columns.map((column) => indexes[column].get(source));
        const present = own.filter((index) => index !== undefined).sort((a, b) => a - b);
        const places = new Map<number | undefined, number>(present.map((index, position) => [index, position]));
        for await (const { length, columns: data } of source.read(present, execution))
          yield {
            length,
            columns: own.map((index, position) =>
              converted(data[places.get(index) ?? -1], length, fields[columns[position]], timeZone),
            ),
          };
      }
    },
  };
}
