import { cast } from '../../sql/casts/cast.js';
import { type Expression, literal } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { INT, STRING } from '../../types/data-type.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { flag, mapTo, optional, required, text, wholeNumber } from '../common/options.js';
import { defineStep } from '../common/step.js';

/** Beyond any array, and still an int. */
const LAST_POSITION = 2 ** 31 - 1;

export const splitColumn = defineStep({
  types: ['SplitColumn'],
  summary: 'Adds columns from the parts of a string. A position past the end is null.',
  options: {
    fromColumn: required(text, 'The column to split. It stays.'),
    delimiter: required(
      text,
      'Plain text, unless it has several characters and one is a backslash: then it is a regular expression.',
    ),
    toColumns: required(
      mapTo(wholeNumber, 'a map from columns to positions'),
      'The position for each new column, from 0.',
    ),
    regex: optional(flag, 'Says outright whether the delimiter is a regular expression.'),
  },
  example: {
    input: { schema: 'file string', rows: [['notes.txt'], ['README']] },
    options: { fromColumn: 'file', delimiter: '.', toColumns: { stem: 0, extension: 1 } },
  },
  plan(input, { fromColumn, delimiter, toColumns, regex = delimiter.length > 1 && delimiter.includes('\\') }, context) {
    const pattern = regex ? delimiter : delimiter.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
    const parts = callFunction(
      'split',
      [cast(columnNamed(input, fromColumn), STRING, context), literal(pattern, STRING)],
      context,
    );
    const partAt = (position: number): Expression =>
      callFunction('get', [parts, literal(Math.min(position, LAST_POSITION), INT)], context);
    return withColumns(
      input,
      toColumns.map(([name, position]) => [name, partAt(position)]),
      context,
      true,
    );
  },
});
