import { project, union } from '../../plan/logical/build.js';
import type { Plan } from '../../plan/logical/plan.js';
import { sameType, type StructField, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { conformed, forColumn, listNames } from '../common/columns.js';
import { pairByName, widerByName, withNewFields } from '../common/drift.js';
import { defaulted, flag, listOf, required, table } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

const tables = required(listOf(table, 'a list of tables or their names'), 'The tables whose rows follow.');
const EXAMPLE = {
  input: { schema: 'name string, id int', rows: [['Ada', 1]] },
  tables: { more: { schema: 'id double, city string', rows: [[2.5, 'Oslo']] } },
};

/** The columns of all, in order of first appearance, each in a type that holds all its values. */
function allFields(plans: readonly Plan[], context: StepContext): StructField[] {
  let fields: StructField[] = [];
  for (const { schema: columns } of plans) {
    const matches = pairByName(fields, columns);
    const matched = new Set(matches);
    const widened = fields.map(({ name, type }, index) => ({
      name,
      type: forColumn(name, context, () => widerByName(type, matches[index]?.type ?? type, context.ansi)),
    }));
    fields = [...widened, ...columns.filter((column) => !matched.has(column))];
  }
  return fields;
}

function stacked(plans: readonly Plan[], fields: readonly StructField[], context: StepContext): Plan {
  const inputs = plans.map((plan) => {
    const outputs = pairByName(fields, plan.schema).map((column, index) => {
      const { name, type } = fields[index];
      return column && sameType(column.type, type)
        ? { ...column, name }
        : conformed(column, { name, type }, context, { byName: true });
    });
    return project(plan, outputs, context.place);
  });
  return union(inputs, context.place);
}

function refuseMissing(plans: readonly Plan[], fields: readonly StructField[]): void {
  const gaps = plans.flatMap((plan, index) => {
    const owner = index ? `Table ${index}` : 'The input';
    const columns = pairByName(fields, plan.schema);
    const absent = fields.filter((_, position) => !columns[position]).map(({ name }) => name);
    if (absent.length) return [`${owner} lacks ${listNames(absent)}.`];
    const partial = columns.find(
      (column, position) => column && !sameType(withNewFields(column.type, fields[position].type), column.type),
    );
    return partial
      ? [`${owner} lacks struct fields in ${quoteName(partial.name)}, which is ${typeName(partial.type)}.`]
      : [];
  });
  if (gaps.length === 0) return;
  const isEquallyWide = plans.every((plan) => plan.schema.length === plans[0].schema.length);
  throw new FlintheadError(
    isEquallyWide ? 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES' : 'NUM_COLUMNS_MISMATCH',
    `${gaps.join(' ')} Set allowMissingColumns to fill them with nulls.`,
  );
}

export const unionByName = defineStep({
  types: ['Union'],
  summary:
    "The input's rows, then each table's. Columns and struct fields line up by name, in order of first appearance, and types widen as in Spark's union.",
  options: {
    tables,
    allowMissingColumns: defaulted(flag, false, 'What a table lacks is null. Otherwise it is an error.'),
  },
  example: { ...EXAMPLE, options: { tables: ['more'], allowMissingColumns: true } },
  plan(input, options, context) {
    const plans = [input, ...options.tables];
    const fields = allFields(plans, context);
    if (!options.allowMissingColumns) refuseMissing(plans, fields);
    return stacked(plans, fields, context);
  },
});

/** JavaScript's own order is by UTF-16 units, which differs past U+FFFF. */
function byCodePoints({ name: a }: StructField, { name: b }: StructField): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export const concatDfs = defineStep({
  types: ['ConcatDfs'],
  summary:
    "The input's rows, then each table's, with all their columns sorted by name. What a table lacks is null, and types widen as in Spark's union.",
  options: { tables },
  example: { ...EXAMPLE, options: { tables: ['more'] } },
  plan(input, options, context) {
    const plans = [input, ...options.tables];
    return stacked(plans, allFields(plans, context).toSorted(byCodePoints), context);
  },
});
