import { filter } from '../../plan/logical/build.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { literal } from '../../sql/expressions/expression.js';
import { STRING } from '../../types/data-type.js';
import { columnNamed } from '../common/columns.js';
import { required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const filterByRegex = defineStep({
  types: ['FilterByRegex'],
  summary: 'The rows where a pattern is found anywhere in a column, as with `rlike`.',
  options: {
    columnName: required(text, 'The column to search.'),
    regex: required(text, "A regular expression in Java's syntax."),
  },
  example: {
    input: { schema: 'code string', rows: [['A-17'], ['none']] },
    options: { columnName: 'code', regex: '[0-9]+$' },
  },
  plan: (input, { columnName, regex }, context) =>
    filter(
      input,
      callFunction('rlike', [columnNamed(input, columnName), literal(regex, STRING)], context),
      context,
      context.place,
    ),
});
