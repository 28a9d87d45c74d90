// What steps share in naming and changing columns.
import { type Output, project } from '../../plan/logical/build.js';
import type { Attribute, KeyPair, Plan } from '../../plan/logical/plan.js';
import { computable } from '../../sql/binder/resolve.js';
import { cast } from '../../sql/casts/cast.js';
import type { CastOptions } from '../../sql/casts/rules.js';
import { type Expression, literal, type Settings } from '../../sql/expressions/expression.js';
import { unifyForComparison } from '../../sql/signatures/coercion.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  INT,
  sameType,
  STRING,
  type StructField,
} from '../../types/data-type.js';
import { at, quoteName } from '../../types/errors.js';
import { findNamed, requireColumn, unknownColumn } from '../../types/names.js';
import type { Scalar } from './options.js';
import type { StepContext } from './step.js';

/** A column of the plan, to compute on. */
export function columnNamed(plan: Plan, name: string): Expression {
  return computable(requireColumn(plan.schema, name));
}

/** A column that exists keeps its place, and its spelling unless `respells`; new ones follow in order. */
export function withColumns(
  input: Plan,
  columns: readonly (readonly [name: string, expression: Expression])[],
  context: StepContext,
  respells = false,
): Plan {
  const changed = new Map<Attribute, Output>();
  const added: Output[] = [];
  for (const [name, expression] of columns) {
    const existing = findNamed(input.schema, name);
    if (existing && !changed.has(existing))
      changed.set(existing, { name: respells ? name : existing.name, expression });
    else added.push({ name: existing?.name ?? name, expression });
  }
  return project(input, [...input.schema.map((column) => changed.get(column) ?? column), ...added], context.place);
}

/** Two columns in the type in which `=` compares them. */
export function keyPair(input: Attribute, table: Attribute, settings: Settings): KeyPair {
  const [left, right] = unifyForComparison(computable(input), computable(table), settings, true);
  return { input: left, table: right };
}

/** Runs `work`, and names the step and the column in its errors. */
export function forColumn<T>(name: string, context: StepContext, work: () => T): T {
  return at(`${context.place}, column ${quoteName(name)}`, work);
}

const MAX_LISTED = 10;

export function listNames(names: readonly string[]): string {
  const rest = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return names.slice(0, MAX_LISTED).map(quoteName).join(', ') + rest;
}

/** The column for each name, for steps that only warn of a missing one. */
export function presentColumns(input: Plan, names: readonly string[], context: StepContext): (Attribute | undefined)[] {
  const columns = names.map((name) => findNamed(input.schema, name));
  const missing = names.filter((_, index) => !columns[index]);
  if (missing.length === 1) context.warn(unknownColumn(missing[0], input.schema).message);
  else if (missing.length) context.warn(`There are no columns ${listNames(missing)}.`);
  return columns;
}

export function withNames(
  input: Plan,
  newName: (column: Attribute, index: number) => string,
  context: StepContext,
): Plan {
  return project(
    input,
    input.schema.map((column, index) => ({ ...column, name: newName(column, index) })),
    context.place,
  );
}

/** Casts, in its place, each column for which `typeFor` gives a type. */
export function castEach(
  input: Plan,
  typeFor: (column: Attribute) => DataType | undefined,
  context: StepContext,
  choices?: Partial<CastOptions>,
): Plan {
  const outputs = input.schema.map((column) => {
    const type = typeFor(column);
    return type ? conformed(column, { name: column.name, type }, context, choices) : column;
  });
  return project(input, outputs, context.place);
}

/** A column under a field's name and in its type; nulls where there is no column. */
export function conformed(
  column: Attribute | undefined,
  { name, type }: StructField,
  context: StepContext,
  choices?: Partial<CastOptions>,
): Output {
  if (column && type.kind === 'opaque' && sameType(column.type, type)) return { ...column, name };
  return forColumn(name, context, () => {
    // Nothing can make a value, even a null, of a type that Spark lacks.
    computable({ id: 0, name, type });
    return { name, expression: column ? cast(computable(column), type, context, choices) : literal(null, type) };
  });
}

/** An option's value in the type that Spark gives a literal of its kind. */
export function scalarLiteral(value: Scalar): Expression {
  if (typeof value === 'string') return literal(value, STRING);
  if (typeof value === 'boolean') return literal(value, BOOLEAN);
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return literal(value, DOUBLE);
  const whole = BigInt(value);
  if (BigInt.asIntN(32, whole) === whole) return literal(Number(whole), INT);
  return BigInt.asIntN(64, whole) === whole ? literal(whole, BIGINT) : literal(String(whole), STRING);
}
