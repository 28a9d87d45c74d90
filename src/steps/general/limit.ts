import { optionType, required } from '../options.js';
import { defineStep } from '../step.js';

const rowCount = optionType<number, number>('a whole number that is not negative', (value) =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : undefined,
);

export const limit = defineStep({
  types: ['Limit'],
  summary: 'The first rows. Reading stops once they are there.',
  options: {
    count: required(rowCount, 'How many rows to keep.'),
  },
  example: { input: { schema: 'id INT', rows: [[7], [8], [9]] }, options: { count: 2 } },
  plan: (input, { count }, { place }) => ({ operator: 'limit', input, place, count, schema: input.schema }),
});
