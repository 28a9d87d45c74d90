// The three ways to give a schema: DDL, Spark's StructType JSON, and Arrow.
import type { Schema } from 'apache-arrow';
import { fromArrowType } from './arrow.js';
import { arrayOf, type DataType, mapOf, MAX_TYPE_DEPTH, type StructField, structOf } from './data-type.js';
import { parseFieldsOrType, parseType } from './ddl.js';
import { abridge, FlintheadError } from './errors.js';

/** What Spark's `schema.json()` gives, parsed. */
export interface StructTypeJson {
  readonly type?: 'struct';
  readonly fields: readonly {
    readonly name: string;
    readonly type: unknown;
    readonly nullable?: boolean;
    readonly metadata?: unknown;
  }[];
}

/** A DDL string such as `id INT, tags ARRAY<STRING>`, Spark's StructType JSON, or an Arrow schema. */
export type SchemaInput = string | StructTypeJson | Schema;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function invalidSchema(problem: string): FlintheadError {
  return new FlintheadError(
    'INVALID_SCHEMA',
    `${problem} A schema is DDL such as "id INT, name STRING", Spark's StructType JSON, or an Arrow schema.`,
  );
}

function fromJson(json: unknown, depth: number): DataType {
  if (depth > MAX_TYPE_DEPTH) throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${MAX_TYPE_DEPTH} deep.`);
  if (typeof json === 'string') return parseType(json === 'null' ? 'void' : json);
  if (!isRecord(json)) throw invalidSchema(`${abridge(String(json))} is not a type.`);
  if ('typeId' in json) return fromArrowType(json as never);
  if (json.type === 'array') return arrayOf(fromJson(json.elementType, depth + 1));
  if (json.type === 'map') return mapOf(fromJson(json.keyType, depth + 1), fromJson(json.valueType, depth + 1));
  if (!Array.isArray(json.fields)) throw invalidSchema('A struct needs a list of `fields`.');
  return structOf(
    json.fields.map((field: unknown) => {
      if (!isRecord(field) || typeof field.name !== 'string')
        throw invalidSchema('Every field needs a `name` and a `type`.');
      return { name: field.name, type: fromJson(field.type, depth + 1) };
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

/** A schema in any of its forms, or a whole type. */
export function readSchemaOrType(input: unknown): DataType {
  if (typeof input !== 'string') return fromJson(input, 0);
  return input.trimStart().startsWith('{') ? fromJson(parseJson(input), 0) : parseFieldsOrType(input);
}

export function readSchema(input: unknown): readonly StructField[] {
  const type = readSchemaOrType(input);
  if (type.kind !== 'struct') throw invalidSchema('This is one type, not a list of columns.');
  return type.fields;
}
