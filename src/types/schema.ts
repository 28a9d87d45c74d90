// The three ways to give a schema: DDL, Spark's StructType JSON, and Arrow.
import type { Schema } from 'apache-arrow';
import { fromArrowType } from './arrow.js';
import type { DataType, StructField } from './data-type.js';
import { invalidSchema, readSchemaText, typeFromJson } from './schema-text.js';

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

export { isRecord } from './schema-text.js';

/** A schema in any of its forms, or a whole type. */
export function readSchemaOrType(input: unknown): DataType {
  return typeof input === 'string' ? readSchemaText(input) : typeFromJson(input, fromArrowType);
}

export function readSchema(input: unknown): readonly StructField[] {
  const type = readSchemaOrType(input);
  if (type.kind !== 'struct') throw invalidSchema('This is one type, not a list of columns.');
  return type.fields;
}
