import { project } from '../../plan/logical/build.js';
import { callFunction, computable } from '../../sql/binder/resolve.js';
import { literal } from '../../sql/expressions/expression.js';
import { STRING } from '../../types/data-type.js';
import { defineStep } from '../common/step.js';

export const replaceEmptyStringsWithNulls = defineStep({
  types: ['ReplaceEmptyStringsWithNulls'],
  summary: 'In every string column, the empty string becomes null. A space is not empty.',
  options: {},
  example: {
    input: {
      schema: 'name string, city string',
      rows: [
        ['Ada', ''],
        ['', 'Oslo'],
      ],
    },
    options: {},
  },
  plan(input, _, context) {
    const outputs = input.schema.map((column) =>
      column.type.kind === 'string'
        ? { name: column.name, expression: callFunction('nullif', [computable(column), literal('', STRING)], context) }
        : column,
    );
    return project(input, outputs, context.place);
  },
});
