import { callFunction } from '../../sql/binder/resolve.js';
import { columnNamed, withColumns } from '../common/columns.js';
import { required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const convertColumnToJson = defineStep({
  types: ['ConvertColumnToJson'],
  summary: 'A struct, array or map column as JSON text, as `to_json` writes it.',
  options: { columnName: required(text, 'The column to convert.') },
  example: {
    input: { schema: 'place struct<zip:int,city:string>', rows: [[[704, 'Salinas']], [[709, null]]] },
    options: { columnName: 'place' },
  },
  plan: (input, { columnName }, context) =>
    withColumns(input, [[columnName, callFunction('to_json', [columnNamed(input, columnName)], context)]], context),
});
