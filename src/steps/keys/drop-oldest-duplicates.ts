import { requireOrderable } from '../../sql/signatures/coercion.js';
import { columnNamed } from '../common/columns.js';
import { required, text, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const dropOldestDuplicates = defineStep({
  types: ['DropOldestDuplicates'],
  summary:
    'For each key, the row with the greatest value. Null is oldest; of equals, the first stays. Null keys form a group.',
  options: {
    cols: required(texts, 'The key.'),
    orderByColumn: required(text, 'The column that tells which row is newest.'),
  },
  example: {
    input: {
      schema: 'id int, stock int, day date',
      rows: [
        [1, 5, '2024-03-01'],
        [1, 4, '2024-03-02'],
        [2, 9, '2024-03-01'],
      ],
    },
    options: { cols: ['id'], orderByColumn: 'day' },
  },
  plan(input, { cols, orderByColumn }, { place }) {
    const greatest = columnNamed(input, orderByColumn);
    requireOrderable(greatest.type);
    return {
      operator: 'one-per-key',
      input,
      place,
      keys: cols.map((name) => columnNamed(input, name)),
      greatest,
      schema: input.schema,
    };
  },
});
