import { required, wholeNumber } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const limit = defineStep({
  types: ['Limit'],
  summary: 'The first rows. Reading stops once they are there.',
  options: {
    count: required(wholeNumber, 'How many rows to keep.'),
  },
  example: { input: { schema: 'id INT', rows: [[7], [8], [9]] }, options: { count: 2 } },
  plan: (input, { count }, { place }) => ({ operator: 'limit', input, place, count, schema: input.schema }),
});
