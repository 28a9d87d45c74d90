import { type DataType as ArrowType, Schema, Table } from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import { toData } from '../columns/to-arrow.js';
import { tableProvider, toRecordBatch } from '../exec/arrow/tables.js';
import type { ReportBuilder } from '../exec/pipeline/report.js';
import { project, scan, union } from '../plan/logical/build.js';
import type { Plan } from '../plan/logical/plan.js';
import { cast } from '../sql/casts/cast.js';
import { literal, reference, type Settings } from '../sql/expressions/expression.js';
import { REJECT_FIELDS } from '../sql/expressions/screen.js';
import { toArrowField, toArrowType } from '../types/arrow.js';
import { type DataType, sameType, STRING, structOf, type StructType, typeName } from '../types/data-type.js';

const PLACE = 'rejects';

/** Steps may see different columns. They are united by name, as strings where their types differ. */
function unitedTypes(types: readonly StructType[]): Map<string, DataType> {
  const united = new Map<string, DataType>();
  for (const { name, type } of types.flatMap(({ fields }) => fields.slice(0, -REJECT_FIELDS.length))) {
    united.set(name, sameType(united.get(name) ?? type, type) ? type : STRING);
  }
  for (const { name, type } of REJECT_FIELDS) {
    united.delete(name);
    united.set(name, type);
  }
  return united;
}

function tableOf(type: StructType, structs: readonly Data[]): Table {
  const schema = new Schema<Record<string, ArrowType>>(
    type.fields.map((field) => toArrowField(field.name, field.type)),
  );
  return new Table(
    schema,
    structs.map(({ length, children }) => toRecordBatch({ length, columns: children as Data[] }, schema)),
  );
}

/** The rejected rows of a run, those of each schema together. */
export function rejectsPlan({ rejected }: ReportBuilder, settings: Settings): Plan {
  const groups = new Map<string, { type: StructType; structs: Data[] }>();
  for (const { type, buffers } of rejected) {
    const group = groups.get(typeName(type)) ?? { type, structs: [] };
    group.structs.push(toData(buffers, toArrowType(type)));
    groups.set(typeName(type), group);
  }
  if (groups.size === 0) return scan(tableProvider(tableOf(structOf(REJECT_FIELDS), [])));
  // Sorted, since which step rejects first depends on how the rows fall into batches.
  const sorted = [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
  const types = unitedTypes(sorted.map(({ type }) => type));
  const parts = sorted.map(({ type, structs }) => {
    const rows = scan(tableProvider(tableOf(type, structs)));
    const columns = new Map(rows.schema.map((column) => [column.name, reference(column)]));
    return project(
      rows,
      Array.from(types, ([name, united]) => ({
        name,
        expression: cast(columns.get(name) ?? literal(null, united), united, settings),
      })),
      PLACE,
    );
  });
  return union(parts, PLACE);
}
