import { callFunction } from '../../sql/binder/resolve.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { required, someTexts, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const coalesceColumns = defineStep({
  types: ['CoalesceColumns'],
  summary: "The first of some columns' values that is not null, in their common type.",
  options: {
    newColumnName: required(text, 'The column to add or replace.'),
    columnsToCoalesce: required(someTexts, 'The columns to try, in order.'),
  },
  example: {
    input: {
      schema: 'mobile string, office string',
      rows: [
        ['555-01', '555-02'],
        [null, '555-03'],
      ],
    },
    options: { newColumnName: 'phone', columnsToCoalesce: ['mobile', 'office'] },
  },
  plan(input, { newColumnName, columnsToCoalesce }, context) {
    const values = columnsToCoalesce.map((name) => columnNamed(input, name));
    return withColumns(input, [[newColumnName, callFunction('coalesce', values, context)]], context, true);
  },
});
