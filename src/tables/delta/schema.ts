// A table's schema, which is in Spark's JSON form.
import * as types from '../../types/data-type.js';
import { type DataType, MAX_TYPE_DEPTH, type StructField, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import type { Metadata } from './actions.js';
import { corruptLog } from './storage.js';

export interface DeltaField {
  readonly name: string;
  readonly type: DeltaType;
  readonly nullable: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}
export interface DeltaStruct {
  readonly type: 'struct';
  readonly fields: readonly DeltaField[];
}
export type DeltaType =
  | string
  | DeltaStruct
  | { readonly type: 'array'; readonly elementType: DeltaType; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: DeltaType;
      readonly valueType: DeltaType;
      readonly valueContainsNull: boolean;
    };

const INTEGERS = new Map([
  ['byte', types.TINYINT],
  ['short', types.SMALLINT],
  ['integer', types.INT],
  ['long', types.BIGINT],
]);
const NAMED_ALIKE = ['void', 'boolean', 'float', 'double', 'string', 'binary', 'date', 'timestamp', 'timestamp_ntz'];

/** The parts of a nested type as fields, in the order of `childTypes`. */
export function membersOf(type: DeltaType): readonly DeltaField[] {
  if (typeof type === 'string') return [];
  if (type.type === 'struct') return type.fields;
  if (type.type === 'array') return [{ name: 'element', type: type.elementType, nullable: type.containsNull }];
  if (type.type !== 'map') throw unsupported(`The Delta type ${(type as DeltaStruct).type}`);
  return [
    { name: 'key', type: type.keyType, nullable: false },
    { name: 'value', type: type.valueType, nullable: type.valueContainsNull },
  ];
}

export const allFields = (type: DeltaType): DeltaField[] =>
  membersOf(type).flatMap((field) => [field, ...allFields(field.type)]);

function primitive(name: string): DataType {
  const [, precision, scale] = /^decimal\((\d+),\s*(\d+)\)$/.exec(name)?.map(Number) ?? [];
  if (precision <= types.MAX_PRECISION && scale <= precision) return types.decimal(precision, scale);
  const type = NAMED_ALIKE.includes(name) ? ({ kind: name } as DataType) : INTEGERS.get(name);
  if (!type) throw unsupported(`The Delta type ${name}`);
  return type;
}

export function toSparkType(type: DeltaType, depth = 0): DataType {
  if (typeof type === 'string') return primitive(type);
  if (depth > MAX_TYPE_DEPTH) throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${MAX_TYPE_DEPTH} deep.`);
  const members = membersOf(type).map((field) => ({ name: field.name, type: toSparkType(field.type, depth + 1) }));
  if (members.some(({ name }) => typeof name !== 'string')) throw corruptLog('a field has no name');
  if (type.type === 'struct') return types.structOf(members);
  return type.type === 'array' ? types.arrayOf(members[0].type) : types.mapOf(members[0].type, members[1].type);
}

export interface TableSchema {
  readonly declared: DeltaStruct;
  readonly fields: readonly StructField[];
  /** The indexes of the partition columns, in the table's order of them. */
  readonly partitions: readonly number[];
}

export function schemaOf({ schemaString, partitionColumns }: Metadata): TableSchema {
  try {
    const declared = JSON.parse(schemaString) as DeltaStruct;
    const { fields } = toSparkType(declared) as types.StructType;
    const partitions = partitionColumns.map((column) =>
      fields.findIndex(({ name }) => name.toLowerCase() === column.toLowerCase()),
    );
    for (const { name, type } of partitions.map((index) => fields[index]))
      if (types.isNested(type) || type.kind === 'binary')
        throw unsupported(`Partitioning by ${quoteName(name)}, of the type ${typeName(type)},`);
    return { declared, fields, partitions };
  } catch (error) {
    throw error instanceof FlintheadError ? error : corruptLog('its schema cannot be read');
  }
}

function newField({ name, type }: StructField, parent: string): DeltaField {
  if (!name || /[ ,;{}()\n\t=]/.test(name))
    throw new FlintheadError(
      'DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES',
      `${quoteName(parent + name)} cannot name a column of a Delta table, where a name is not empty and has no space ` +
        'and none of ,;{}()=. Rename it, with CleanColumnNames for example.',
    );
  return { name, type: declare(type, undefined, parent + name), nullable: true, metadata: {} };
}

function declareStruct(fields: readonly StructField[], old: readonly DeltaField[], parent: string): DeltaStruct {
  const names = new Set<string>();
  const twin = fields.find(({ name }) => names.size === names.add(name.toLowerCase()).size);
  if (twin)
    throw new FlintheadError(
      'DELTA_DUPLICATE_COLUMNS_FOUND',
      `Two columns are named ${quoteName(parent + twin.name)}, apart from case. Rename one.`,
    );
  if (fields.length === 0)
    throw new FlintheadError('DELTA_EMPTY_DATA', 'A Delta table and each struct in it need a column.');
  const declared = fields.map((field, index) =>
    old[index]
      ? { ...old[index], type: declare(field.type, old[index].type, parent + field.name) }
      : newField(field, parent),
  );
  return { type: 'struct', fields: declared };
}

/** `old` is the same type before fields were added at the ends of its structs. What it says of the others is kept. */
export function declare(type: DataType, old: DeltaType | undefined, path = ''): DeltaType {
  if (typeof old === 'string') return old;
  const members = old ? membersOf(old) : [];
  const member = (child: DataType, index: number): DeltaType => declare(child, members[index]?.type, path);
  if (type.kind === 'struct') return declareStruct(type.fields, members, path && `${path}.`);
  if (type.kind === 'array')
    return { type: 'array', elementType: member(type.element, 0), containsNull: members[0]?.nullable ?? true };
  if (type.kind === 'map')
    return {
      type: 'map',
      keyType: member(type.key, 0),
      valueType: member(type.value, 1),
      valueContainsNull: members[1]?.nullable ?? true,
    };
  if (type.kind === 'void' || type.kind === 'opaque')
    throw unsupported(
      `Storing ${quoteName(path)}, of the type ${typeName(type)}, in a Delta table`,
      'Cast it or drop it.',
    );
  return [...INTEGERS].find(([, { kind }]) => kind === type.kind)?.[0] ?? typeName(type);
}
