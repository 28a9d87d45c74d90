import { filter } from '../../plan/build.js';
import { isNotNull } from '../../sql/functions/comparison.js';
import { allOf } from '../../sql/functions/logic.js';
import { columnNamed } from '../columns.js';
import { required, texts } from '../options.js';
import { defineStep } from '../step.js';

export const filterNullValuesColumns = defineStep({
  types: ['FilterNullValuesColumns'],
  summary: 'The rows where none of some columns is null. NaN is not null.',
  options: { columns: required(texts, 'The columns that must have a value.') },
  example: {
    input: {
      schema: 'id int, city string',
      rows: [
        [1, null],
        [null, 'Lima'],
      ],
    },
    options: { columns: ['id'] },
  },
  plan: (input, { columns }, context) =>
    columns.length
      ? filter(input, allOf(columns.map((name) => isNotNull(columnNamed(input, name)))), context, context.place)
      : input,
});
