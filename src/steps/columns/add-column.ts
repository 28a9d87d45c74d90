import type { Plan } from '../../plan/logical/plan.js';
import { compile } from '../../sql/binder/resolve.js';
import { cast } from '../../sql/casts/cast.js';
import { literal } from '../../sql/expressions/expression.js';
import { type DataType, STRING } from '../../types/data-type.js';
import { quoteName } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import { forColumn, withColumns } from '../common/columns.js';
import { dataType, defaulted, flag, oneOf, optional, required, scalar, text } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

const columnName = required(text, 'The column to add.');
const replaceExisting = defaulted(
  flag,
  false,
  'Replaces a column of that name. Otherwise that one stays, with a warning.',
);

interface Addition {
  readonly columnName: string;
  readonly columnValue: string;
  readonly valueType: 'literal' | 'expression';
  readonly columnDataType: DataType | undefined;
  readonly replaceExisting: boolean;
}

function add(input: Plan, addition: Addition, context: StepContext): Plan {
  const { columnName: name, columnValue, columnDataType: type } = addition;
  const value = forColumn(name, context, () => {
    const given =
      addition.valueType === 'literal' ? literal(columnValue, STRING) : compile(columnValue, input.schema, context);
    return type ? cast(given, type, context) : given;
  });
  const existing = findNamed(input.schema, name);
  if (existing && !addition.replaceExisting) {
    context.warn(
      `The column ${quoteName(existing.name)} exists already, and stays as it is. Set replaceExisting to replace it.`,
    );
    return input;
  }
  return withColumns(input, [[name, value]], context, true);
}

export const addColumn = defineStep({
  types: ['AddColumn', 'AddLiteralColumn'],
  summary: 'Adds a column from a value or an expression, cast to a type.',
  options: {
    columnName,
    columnValue: required(scalar, 'The value, or the Spark SQL that gives it.'),
    valueType: defaulted(oneOf('literal', 'expression'), 'literal', 'Which of the two `columnValue` is.'),
    columnDataType: defaulted(dataType, 'string', 'The type to cast to.'),
    replaceExisting,
  },
  example: {
    input: { schema: 'id int', rows: [[1], [2]] },
    options: { columnName: 'loaded', columnValue: '2024-03-05', columnDataType: 'date' },
  },
  plan: (input, options, context) => add(input, { ...options, columnValue: String(options.columnValue) }, context),
});

export const addColumnWithExpression = defineStep({
  types: ['AddColumnWithExpression'],
  summary: 'Adds a column from an expression.',
  options: {
    columnName,
    columnExpression: required(text, 'Spark SQL for its values.'),
    columnDataType: optional(dataType, "A type to cast to. Without one, the expression's own is kept."),
    replaceExisting,
  },
  example: {
    input: { schema: 'price int, count int', rows: [[4, 3]] },
    options: { columnName: 'total', columnExpression: 'price * count' },
  },
  plan: (input, options, context) =>
    add(input, { ...options, columnValue: options.columnExpression, valueType: 'expression' }, context),
});
