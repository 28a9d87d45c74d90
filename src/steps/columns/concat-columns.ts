import { literal } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { STRING } from '../../types/data-type.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { defaulted, required, someTexts, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const concatColumns = defineStep({
  types: ['ConcatColumns'],
  summary: "Joins some columns' values as strings and passes over nulls, as `concat_ws` does.",
  options: {
    newColumnName: required(text, 'The column to add or replace.'),
    columnsToBeConcatenated: required(someTexts, 'The columns to join, in order.'),
    separator: defaulted(text, '', 'Stands between the values.'),
  },
  example: {
    input: {
      schema: 'street string, number int',
      rows: [
        ['Elm Row', 7],
        ['The Mill', null],
      ],
    },
    options: { newColumnName: 'address', columnsToBeConcatenated: ['street', 'number'], separator: ' ' },
  },
  plan(input, { newColumnName, columnsToBeConcatenated, separator }, context) {
    const args = [literal(separator, STRING), ...columnsToBeConcatenated.map((name) => columnNamed(input, name))];
    return withColumns(input, [[newColumnName, callFunction('concat_ws', args, context)]], context, true);
  },
});
