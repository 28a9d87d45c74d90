import { cast } from '../../sql/casts/cast.js';
import { type Expression, literal } from '../../sql/expressions/expression.js';
import { callFunction } from '../../sql/binder/resolve.js';
import { STRING } from '../../types/data-type.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { defaulted, required, someTexts, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const generateMd5Column = defineStep({
  types: ['GenerateMd5Column'],
  summary:
    "The md5, in hex, of some columns' values cast to strings and joined. With the defaults these are spetlr's keys, byte for byte.",
  options: {
    colName: required(text, 'The column for the key.'),
    colList: required(someTexts, 'The columns to hash, in order.'),
    separator: defaulted(text, '', 'Stands between the values. Without one, `ab`, `c` and `a`, `bc` give one key.'),
    nullValue: defaulted(text, '', 'Stands for a null.'),
  },
  example: {
    input: {
      schema: 'id int, name string',
      rows: [
        [1, 'tea'],
        [2, null],
      ],
    },
    options: { colName: 'key', colList: ['id', 'name'] },
  },
  plan(input, { colName, colList, separator, nullValue }, context) {
    const textOf = (name: string): Expression => {
      const value = cast(columnNamed(input, name), STRING, context);
      // concat_ws passes over nulls, which is the same as joining empty strings with no separator.
      return separator || nullValue ? callFunction('coalesce', [value, literal(nullValue, STRING)], context) : value;
    };
    const joined = callFunction('concat_ws', [literal(separator, STRING), ...colList.map(textOf)], context);
    return withColumns(input, [[colName, callFunction('md5', [joined], context)]], context, true);
  },
});
