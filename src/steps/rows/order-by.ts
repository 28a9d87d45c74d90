import { sort } from '../../plan/logical/rearrange.js';
import { sortKeys } from '../../sql/binder/aggregates.js';
import { Resolver } from '../../sql/binder/resolve.js';
import { parseOrder } from '../../sql/parser/parser.js';
import { oneOrSomeTexts, required } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const orderBy = defineStep({
  types: ['OrderBy'],
  summary: 'The rows in order. Equal ones keep theirs. As in Spark, null is the least value and NaN the greatest.',
  options: {
    by: required(
      oneOrSomeTexts,
      'SQL expressions, each perhaps with `ASC` or `DESC`, and `NULLS FIRST` or `NULLS LAST`.',
    ),
  },
  example: {
    input: {
      schema: 'name STRING, score INT',
      rows: [
        ['Ada', 7],
        ['Bo', null],
        ['Cy', 9],
      ],
    },
    options: { by: ['score DESC NULLS LAST'] },
  },
  plan(input, { by }, context) {
    const keys = by.flatMap((source) => {
      const resolver = new Resolver(source, input.schema, context);
      return sortKeys(parseOrder(source), (node) => resolver.resolve(node));
    });
    return sort(input, keys, context.place);
  },
});
