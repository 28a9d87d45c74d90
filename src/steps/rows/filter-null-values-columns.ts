import { filter } from '../../plan/logical/build.js';
import { isNotNull } from '../../sql/functions/logic/comparison.js';
import { allOf } from '../../sql/functions/logic/logic.js';
import { columnNamed } from '../common/columns.js';
import { required, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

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
