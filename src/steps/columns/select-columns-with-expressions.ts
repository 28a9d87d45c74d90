import { required, someTexts } from '../common/options.js';
import { selectExpressions } from '../common/select.js';
import { defineStep } from '../common/step.js';

export const selectColumnsWithExpressions = defineStep({
  types: ['SelectColumnsWithExpressions'],
  summary: "Spark's `selectExpr`. Without `AS`, a column gets the name that Spark gives it.",
  options: {
    columnExpressions: required(someTexts, 'Spark SQL expressions, `*` and `struct.*`.'),
  },
  example: {
    input: { schema: 'item string, price int, count int', rows: [['tea', 4, 3]] },
    options: { columnExpressions: ['upper(item)', 'price * count AS total'] },
  },
  plan: (input, { columnExpressions }, context) => selectExpressions(input, columnExpressions, context),
});
