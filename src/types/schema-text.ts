// Schemas as DDL or as Spark's JSON. It needs no apache-arrow, so SQL functions can use it.
import { arrayOf, type DataType, mapOf, MAX_TYPE_DEPTH, structOf } from './data-type.js';
import { parseFieldsOrType, parseType } from './ddl.js';
import { abridge, FlintheadError } from './errors.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function invalidSchema(problem: string): FlintheadError {
  return new FlintheadError(
    'INVALID_SCHEMA',
    `${problem} A schema is DDL such as "id INT, name STRING", Spark's StructType JSON, or an Arrow schema.`,
  );
}

export function typeFromJson(json: unknown, fromArrow?: (type: never) => DataType, depth = 0): DataType {
  if (depth > MAX_TYPE_DEPTH) throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${MAX_TYPE_DEPTH} deep.`);
  if (typeof json === 'string') return parseType(json === 'null' ? 'void' : json);
  if (!isRecord(json)) throw invalidSchema(`${abridge(String(json))} is not a type.`);
  if (fromArrow && 'typeId' in json) return fromArrow(json as never);
  const inner = (part: unknown): DataType => typeFromJson(part, fromArrow, depth + 1);
  if (json.type === 'array') return arrayOf(inner(json.elementType));
  if (json.type === 'map') return mapOf(inner(json.keyType), inner(json.valueType));
  if (!Array.isArray(json.fields)) throw invalidSchema('A struct needs a list of `fields`.');
  return structOf(
    json.fields.map((field: unknown) => {
      if (!isRecord(field) || typeof field.name !== 'string')
        throw invalidSchema('Every field needs a `name` and a `type`.');
      return { name: field.name, type: inner(field.type) };
    }),
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalidSchema(`This is not valid JSON: ${(error as Error).message}.`);
  }
}

export function readSchemaText(text: string): DataType {
  return text.trimStart().startsWith('{') ? typeFromJson(parseJson(text)) : parseFieldsOrType(text);
}
