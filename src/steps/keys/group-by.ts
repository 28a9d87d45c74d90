import { aggregate, hasAggregates } from '../../plan/logical/aggregate.js';
import { expressionOf, extend } from '../../plan/logical/build.js';
import { computable } from '../../sql/binder/resolve.js';
import { groupKey } from '../../sql/expressions/group-keys.js';
import { FlintheadError } from '../../types/errors.js';
import { defaulted, invalidOption, texts } from '../common/options.js';
import { selectList } from '../common/select.js';
import { defineStep } from '../common/step.js';

export const groupBy = defineStep({
  types: ['GroupBy'],
  summary: 'One row for each group, in order of first appearance: the groupings, then the aggregations.',
  options: {
    groupings: defaulted(texts, [], 'SQL expressions, perhaps with `AS`. Without any, all rows are one group.'),
    aggregations: defaulted(texts, [], 'SQL expressions over aggregates and groupings, perhaps with `AS`.'),
  },
  example: {
    input: {
      schema: 'city STRING, amount INT',
      rows: [
        ['Oslo', 5],
        ['Rome', 2],
        ['Oslo', 4],
      ],
    },
    options: { groupings: ['city'], aggregations: ['count(*) AS orders', 'sum(amount) AS total'] },
  },
  plan(input, { groupings, aggregations }, context) {
    if (groupings.length + aggregations.length === 0) throw invalidOption('Give `groupings`, `aggregations` or both.');
    const written = selectList(input, groupings, context, new Map());
    if (hasAggregates(written))
      throw new FlintheadError('GROUP_BY_AGGREGATE', 'A grouping cannot hold an aggregate. Move it to `aggregations`.');
    const shown = written.map((output) => {
      const expression = expressionOf(output);
      const key = groupKey(expression);
      return key === expression ? output : { name: output.name, expression: key };
    });
    const keyed = extend(input, shown, context.place);
    const columns = keyed.schema.slice(input.schema.length);
    const keys = columns.map(computable);
    const aliases = new Map(columns.map(({ name }, index) => [name.toLowerCase(), [keys[index]]]));
    const outputs = [...columns, ...selectList(input, aggregations, context, aliases)];
    return aggregate(keyed, keys, written.map(expressionOf), outputs, context.place);
  },
});
