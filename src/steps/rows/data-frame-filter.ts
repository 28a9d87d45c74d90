import { filter } from '../../plan/logical/build.js';
import { callFunction, compile } from '../../sql/binder/resolve.js';
import { isIntegral } from '../../types/data-type.js';
import { columnNamed, scalarLiteral } from '../common/columns.js';
import { NUMERAL, required, scalar, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const dataFrameFilter = defineStep({
  types: ['DataFrameFilter'],
  summary: 'The rows where a column equals a value.',
  options: { colName: required(text, 'The column to compare.'), colValue: required(scalar, 'The value to keep.') },
  example: {
    input: {
      schema: 'id int, city string',
      rows: [
        [1, 'Oslo'],
        [2, 'Lima'],
      ],
    },
    options: { colName: 'city', colValue: 'Lima' },
  },
  plan(input, { colName, colValue }, context) {
    const column = columnNamed(input, colName);
    // A file's 2.50 arrives as text, which Spark would cut to 2 beside a whole number.
    const isFraction =
      isIntegral(column.type) && typeof colValue === 'string' && NUMERAL.test(colValue) && /[.e]/i.test(colValue);
    const value = isFraction ? compile(colValue, [], context) : scalarLiteral(colValue);
    return filter(input, callFunction('=', [column, value], context), context, context.place);
  },
});
