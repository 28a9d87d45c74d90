import { filter } from '../../plan/logical/build.js';
import { compile } from '../../sql/binder/resolve.js';
import { required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const applyFilter = defineStep({
  types: ['ApplyFilter'],
  summary: 'The rows where an expression is true.',
  options: { expression: required(text, 'A Spark SQL condition.') },
  example: {
    input: {
      schema: 'id int, city string',
      rows: [
        [1, 'Oslo'],
        [2, null],
      ],
    },
    options: { expression: 'city IS NOT NULL' },
  },
  plan: (input, { expression }, context) =>
    filter(input, compile(expression, input.schema, context), context, context.place),
});
