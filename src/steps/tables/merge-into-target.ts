import { filter, lineUp, project } from '../../plan/logical/build.js';
import type { KeyPair, Plan } from '../../plan/logical/plan.js';
import { computable } from '../../sql/binder/resolve.js';
import { structFrom } from '../../sql/functions/collections/access.js';
import { isNotNull } from '../../sql/functions/logic/comparison.js';
import { allOf } from '../../sql/functions/logic/logic.js';
import { isNested, sameType, type StructField, structOf, type StructType, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { findNamed, requireColumn } from '../../types/names.js';
import { conformed, keyPair } from '../common/columns.js';
import { pairByName, withNewFields } from '../common/drift.js';
import { defaulted, flag, required, someTexts, table } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

function mergedFields(input: Plan, target: Plan, addNewColumns: boolean): readonly StructField[] {
  for (const { name } of target.schema)
    requireColumn(input.schema, name, 'Every column of the target must be given, but the input has');
  const { fields } = withNewFields(structOf(target.schema), structOf(input.schema)) as StructType;
  const grown = fields.find(
    ({ type }, index) => index >= target.schema.length || !sameType(type, target.schema[index].type),
  );
  if (!grown || addNewColumns) return fields;
  const what = findNamed(target.schema, grown.name)
    ? `The input's ${quoteName(grown.name)} has fields that the target lacks, making it ${typeName(grown.type)}`
    : `The target has no column ${quoteName(grown.name)}`;
  throw new FlintheadError('SCHEMA_MISMATCH', `${what}. Set addNewColumns to take it in, or drop it first.`);
}

/** A value that does not fit its new type is an error, whatever the run's mode. */
function conform(plan: Plan, fields: readonly StructField[], context: StepContext): Plan {
  const outputs = pairByName(fields, plan.schema).map((column, index) => {
    const { name, type } = fields[index];
    if (column && sameType(column.type, type)) return { ...column, name };
    return conformed(column, { name, type }, context, { mode: 'ansi', byName: true });
  });
  return project(plan, outputs, context.place);
}

/** The report shows a discarded row by its first columns. */
const MAX_SHOWN_COLUMNS = 4;

function withoutNullKeys(input: Plan, keys: readonly KeyPair[], context: StepContext): Plan {
  const shown = input.schema
    .filter(({ type }) => !isNested(type) && type.kind !== 'opaque')
    .slice(0, MAX_SHOWN_COLUMNS);
  const sample = structFrom(shown.map((column) => ({ name: column.name, expression: computable(column) })));
  return filter(input, allOf(keys.map((key) => isNotNull(key.input))), context, context.place, {
    reason: 'discarded for a null key',
    sample,
  });
}

export const mergeIntoTarget = defineStep({
  types: ['MergeIntoTarget', 'MergeDfIntoTarget'],
  summary:
    "An upsert: the target's rows that no input row matches, then the input's rows, in the target's schema. An input row stands once for each target row that it matches. Two input rows with one key, a missing column, or a value that does not fit the target's type is an error.",
  options: {
    target: required(table, 'The rows to merge into. They are not changed.'),
    joinCols: required(someTexts, 'The key.'),
    nullSafe: defaulted(
      flag,
      false,
      'Null keys match each other. Otherwise input rows with a null key are discarded and reported.',
    ),
    addNewColumns: defaulted(
      flag,
      false,
      'Columns and struct fields that the target lacks are added. Otherwise they are an error.',
    ),
  },
  example: {
    input: {
      schema: 'id int, price int',
      rows: [
        [2, 25],
        [3, 30],
        [null, 40],
      ],
    },
    tables: {
      prices: {
        schema: 'id int, price int',
        rows: [
          [1, 10],
          [2, 20],
        ],
      },
    },
    options: { target: 'prices', joinCols: ['id'] },
  },
  plan(input, { target, joinCols, nullSafe, addNewColumns }, context) {
    const keys = joinCols.map((name) =>
      keyPair(requireColumn(input.schema, name), requireColumn(target.schema, name, 'The target has'), context),
    );
    const fields = mergedFields(input, target, addNewColumns);
    const rows = nullSafe ? input : withoutNullKeys(input, keys, context);
    const { inputs, schema } = lineUp(
      [conform(target, fields, context), conform(rows, fields, context)],
      context.place,
    );
    return { operator: 'upsert', table: inputs[0], input: inputs[1], keys, place: context.place, schema };
  },
});
