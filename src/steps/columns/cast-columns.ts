import { cast } from '../../sql/casts/cast.js';
import { columnNamed, forColumn, withColumns } from '../common/columns.js';
import { dataType, mapTo, required } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const castColumns = defineStep({
  types: ['CastColumns'],
  summary:
    "Spark's cast of each named column. A value that cannot be cast becomes null and is reported; in ANSI mode it is an error.",
  options: {
    columnDataTypeMapper: required(mapTo(dataType, 'a map from columns to types'), 'The type for each column.'),
  },
  example: {
    input: {
      schema: 'id string, price string',
      rows: [
        ['1', '3.456'],
        ['2', 'free'],
      ],
    },
    options: { columnDataTypeMapper: { id: 'int', price: 'decimal(9,2)' } },
  },
  plan(input, { columnDataTypeMapper }, context) {
    const casts = columnDataTypeMapper.map(
      ([name, type]) => [name, forColumn(name, context, () => cast(columnNamed(input, name), type, context))] as const,
    );
    return withColumns(input, casts, context);
  },
});
