import type { DataType } from '../../types/data-type.js';
import { requireColumn } from '../../types/names.js';
import { readSchemaOrType, type SchemaInput } from '../../types/schema.js';
import { castEach } from '../common/columns.js';
import { optionType, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

const fieldsOrType = optionType<SchemaInput, DataType>('a list of fields or a type', readSchemaOrType, {
  type: ['string', 'object'],
});

export const castNestedColumn = defineStep({
  types: ['CastNestedColumn'],
  summary:
    'Casts a nested column, matching struct fields by name. Missing fields are null, and unlisted ones are dropped.',
  options: {
    columnName: required(text, 'The column to cast.'),
    ddl: required(fieldsOrType, 'Such as `a INT, b STRING`, or `ARRAY<STRUCT<a: INT>>`.'),
  },
  example: {
    input: {
      schema: 'home struct<zip:int,city:string,note:string>',
      rows: [[{ zip: 150, city: 'Oslo', note: 'new' }]],
    },
    options: { columnName: 'home', ddl: 'city STRING, zip STRING, floor INT' },
  },
  plan(input, { columnName, ddl }, context) {
    const chosen = requireColumn(input.schema, columnName);
    return castEach(input, (column) => (column === chosen ? ddl : undefined), context, { byName: true });
  },
});
