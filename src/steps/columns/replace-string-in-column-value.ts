import { cast } from '../../sql/casts/cast.js';
import { literal } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { STRING } from '../../types/data-type.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { required, text, textOrNumber } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const replaceStringInColumnValue = defineStep({
  types: ['ReplaceStringInColumnValue'],
  summary: '`regexp_replace` on a column, taken as a string.',
  options: {
    columnName: required(text, 'The column to change.'),
    pattern: required(textOrNumber, "A regular expression in Java's syntax."),
    replacement: required(textOrNumber, 'What each match becomes; `$1` is the first group.'),
  },
  example: {
    input: { schema: 'phone string', rows: [['(555) 010-99']] },
    options: { columnName: 'phone', pattern: '[^0-9]', replacement: '' },
  },
  plan(input, { columnName, pattern, replacement }, context) {
    const args = [
      cast(columnNamed(input, columnName), STRING, context),
      literal(pattern, STRING),
      literal(replacement, STRING),
    ];
    return withColumns(input, [[columnName, callFunction('regexp_replace', args, context)]], context);
  },
});
