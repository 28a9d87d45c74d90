import { filter } from '../../plan/logical/build.js';
import { compile } from '../../sql/binder/resolve.js';
import { required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const filterRecords = defineStep({
  types: ['FilterRecords'],
  summary: 'The rows where a condition is true.',
  options: {
    filterCondition: required(text, 'A Spark SQL condition.'),
  },
  example: {
    input: {
      schema: 'name string, score int',
      rows: [
        ['Ada', 30],
        ['Bo', 10],
        ['Cy', null],
      ],
    },
    options: { filterCondition: 'score > 20' },
  },
  plan: (input, { filterCondition }, context) =>
    filter(input, compile(filterCondition, input.schema, context), context, context.place),
});
