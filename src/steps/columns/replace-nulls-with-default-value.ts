import { cast } from '../../sql/casts/cast.js';
import { constantValue } from '../../sql/expressions/evaluate.js';
import { type Expression, literal } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { type DataType, typeName } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { showValue } from '../../types/value.js';
import { columnNamed, forColumn, scalarLiteral, withColumns } from '../common/columns.js';
import { mapTo, required, scalar, type Scalar } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

/** A default that became null, or wrapped around, would pass unseen, so it is an error in any mode. */
function defaultOf(value: Scalar, type: DataType, context: StepContext): Expression {
  const given = scalarLiteral(type.kind === 'string' ? String(value) : value);
  const mode = typeof value === 'string' && !context.ansi ? 'legacy' : 'try';
  const converted = constantValue(cast(given, type, context, { mode, reported: false }));
  if (converted !== null) return literal(converted, type);
  throw new FlintheadError(
    'CAST_INVALID_INPUT',
    `The default ${showValue(constantValue(given), given.type)} is not a valid ${typeName(type)}.`,
  );
}

export const replaceNullsWithDefaultValue = defineStep({
  types: ['ReplaceNullsWithDefaultValue'],
  summary: "Replaces the nulls of some columns. A value that cannot be cast to its column's type is an error.",
  options: { valueMap: required(mapTo(scalar, 'a map from columns to values'), 'The value for each column.') },
  example: {
    input: {
      schema: 'city string, visits int',
      rows: [
        ['Oslo', null],
        [null, 2],
      ],
    },
    options: { valueMap: { city: 'unknown', visits: 0 } },
  },
  plan(input, { valueMap }, context) {
    const filled = (column: Expression, value: Scalar): Expression =>
      column.type.kind === 'void'
        ? scalarLiteral(value)
        : callFunction('coalesce', [column, defaultOf(value, column.type, context)], context);
    return withColumns(
      input,
      valueMap.map(([name, value]) => [name, forColumn(name, context, () => filled(columnNamed(input, name), value))]),
      context,
    );
  },
});
