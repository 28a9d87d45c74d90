// The ways to put a plan together.
import { type DataType as ArrowType, type Dictionary, Field, Schema, Type } from 'apache-arrow';
import { type Expression, newColumnId, reference, type Settings } from '../../sql/expressions/expression.js';
import { requireCondition } from '../../sql/signatures/coercion.js';
import {
  fromArrowType,
  hasDictionary,
  INTERVAL_ADVICE,
  sameArrowType,
  toArrowField,
  toArrowType,
} from '../../types/arrow.js';
import { containsType, isInterval, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import type { TableProvider } from '../table-provider.js';
import { refuseDeferred, withDeferred } from './deferred.js';
import type { Attribute, Computed, Discards, Plan } from './plan.js';

/** A column of a projection: one that is passed on, perhaps under a new name, or one that is computed. */
export type Output = Attribute | { readonly name: string; readonly expression: Expression };

export const expressionOf = (output: Output): Expression =>
  'expression' in output ? output.expression : reference(output);

export function scan(provider: TableProvider): Plan {
  const schema = provider.fields.map((field) => ({
    id: newColumnId(),
    name: field.name,
    type: fromArrowType(field.type),
    field,
  }));
  return { operator: 'scan', provider, ids: schema.map(({ id }) => id), schema };
}

export function arrowTypeOf({ field, type }: Attribute): ArrowType {
  return field?.type ?? toArrowType(type);
}

/** Whether the column is stored as a computed one would be, or as a dictionary of that. */
function isStandard(column: Attribute): boolean {
  const stored = arrowTypeOf(column);
  return sameArrowType(
    stored.typeId === Type.Dictionary ? (stored as Dictionary<ArrowType>).dictionary : stored,
    toArrowType(column.type),
  );
}

/** Two columns of one name are an error, unless the input had them both. */
function refuseTwins(schema: readonly Attribute[], input: readonly Attribute[]): void {
  const given = new Map(input.map((column) => [column.id, column.name]));
  const seen = new Map<string, Attribute>();
  const origin = ({ id }: Attribute): string => (given.has(id) ? quoteName(given.get(id) ?? '') : 'a new one');
  for (const column of schema) {
    const twin = seen.get(column.name);
    if (twin && (twin.id === column.id || [twin, column].some(({ id, name }) => given.get(id) !== name))) {
      throw new FlintheadError(
        'COLUMN_ALREADY_EXISTS',
        `Two columns would be called ${quoteName(column.name)}: ${origin(twin)} and ${origin(column)}. Rename one.`,
      );
    }
    seen.set(column.name, column);
  }
}

export function addColumns(
  input: Plan,
  outputs: readonly Output[],
  place: string,
  isKept: (column: Attribute) => boolean,
): Plan {
  const byId = new Map(input.schema.map((column) => [column.id, column]));
  const computed: Computed[] = [];
  const schema = outputs.map((output): Attribute => {
    if (!('expression' in output)) return output;
    const { name, expression } = output;
    const same = expression.kind === 'column' ? byId.get(expression.id) : undefined;
    if (same && isKept(same)) return { ...same, name };
    const id = newColumnId();
    computed.push({ id, name, expression });
    return { id, name, type: expression.type };
  });
  return { operator: 'project', input, place, computed, schema };
}

/** An expression that is just a column costs nothing, unless the column must change its Arrow type. */
export function project(input: Plan, outputs: readonly Output[], place: string): Plan {
  const plan = addColumns(withDeferred(input, outputs.map(expressionOf), place), outputs, place, isStandard);
  const interval = plan.schema.find(({ type }) => containsType(type, isInterval));
  if (interval)
    throw unsupported(
      `The column ${quoteName(interval.name)}, of the type ${typeName(interval.type)},`,
      INTERVAL_ADVICE,
    );
  refuseTwins(plan.schema, input.schema);
  return plan;
}

/** The input's columns and then these, whatever their names, for an operator that is about to use them. */
export function extend(input: Plan, outputs: readonly Output[], place: string): Plan {
  return addColumns(
    withDeferred(input, outputs.map(expressionOf), place),
    [...input.schema, ...outputs],
    place,
    isStandard,
  );
}

export function filter(
  input: Plan,
  condition: Expression,
  settings: Settings,
  place: string,
  discards?: Discards,
): Plan {
  refuseDeferred(condition, 'a filter');
  return {
    operator: 'filter',
    input,
    place,
    condition: requireCondition(condition, settings),
    discards,
    schema: input.schema,
  };
}

/** The field that columns keep when they are stacked: theirs, if they are all stored alike. */
function sharedField(columns: readonly Attribute[]): Field<ArrowType> | undefined {
  const [first] = columns;
  if (!first.field || hasDictionary(first.field.type)) return undefined;
  const { field } = first;
  if (!columns.every((column) => sameArrowType(arrowTypeOf(column), field.type))) return undefined;
  return field.clone({ nullable: columns.some((column) => column.field?.nullable ?? true) });
}

/** Makes plans whose columns have the same Spark types, by position, store them alike too. */
export function lineUp(plans: readonly Plan[], place: string): { inputs: Plan[]; schema: Attribute[] } {
  const schema = plans[0].schema.map(({ name, type }, index) => ({
    id: newColumnId(),
    name,
    type,
    field: sharedField(plans.map((plan) => plan.schema[index])),
  }));
  const inputs = plans.map((plan) => {
    const outputs = plan.schema.map((column, index) =>
      sameArrowType(arrowTypeOf(column), arrowTypeOf(schema[index]))
        ? column
        : { name: column.name, expression: reference(column) },
    );
    return addColumns(plan, outputs, place, () => false);
  });
  return { inputs, schema };
}

export function union(plans: readonly Plan[], place: string): Plan {
  return { operator: 'union', ...lineUp(plans, place) };
}

export function toSchema(columns: readonly Attribute[], metadata?: Map<string, string>): Schema {
  const fields = columns.map(({ name, type, field }) =>
    field ? new Field(name, field.type, field.nullable, field.metadata) : toArrowField(name, type),
  );
  return new Schema(fields, metadata);
}
