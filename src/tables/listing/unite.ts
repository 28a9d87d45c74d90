// Several files as one source, with their columns united by name.
import type { DataType as ArrowType, Field } from 'apache-arrow';
import type { FileProvider } from '../../formats/common/format.js';
import type { Reading } from '../../formats/open.js';
import type { Split } from '../../plan/table-provider.js';
import { cast } from '../../sql/casts/cast.js';
import { literal } from '../../sql/expressions/expression.js';
import { fromArrowType, hasDictionary, sameArrowType, toArrowField } from '../../types/arrow.js';
import { type DataType, sameType, typeName } from '../../types/data-type.js';
import { quoteName } from '../../types/errors.js';
import { commonType, type Member, membersByName, retyped, typeOfMember } from './common-types.js';
import { type ColumnMapping, fileColumn, keptExact } from './mapped-reader.js';
import { scanMapped } from './mapped.js';

/** So many files are work enough for threads, however small each is. */
const MANY_FILES = 16;

function mappingOf(
  source: FileProvider,
  index: number | undefined,
  field: Field<ArrowType>,
  timeZone: string,
): ColumnMapping {
  const to = fromArrowType(field.type);
  if (index === undefined) return literal(null, to);
  if (sameArrowType(source.fields[index].type, field.type)) return index;
  const column = fileColumn(index, typeOfMember({ source, index }));
  if (sameType(column.type, to)) return column;
  const exact = keptExact(column.type, [column], { to, name: field.name });
  return cast(exact, to, { ansi: true, timeZone, now: 0n }, { byName: true, reported: false });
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
  given: readonly FileProvider[],
  { timeZone, warn }: Pick<Reading, 'timeZone' | 'warn'>,
): FileProvider {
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
    statistics: {
      rows: sources.every(({ statistics }) => statistics.rows !== undefined)
        ? sources.reduce((total, { statistics }) => total + (statistics.rows ?? 0), 0)
        : undefined,
      isLarge: sources.length >= MANY_FILES || sources.some(({ statistics }) => statistics.isLarge),
    },
    async *scan(request): AsyncGenerator<Split> {
      for (const source of sources)
        yield* scanMapped(
          source,
          fields.map((field, group) => mappingOf(source, indexes[group].get(source), field, timeZone)),
          request,
        );
    },
  };
}
