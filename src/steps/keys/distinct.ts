import { computable } from '../../sql/binder/resolve.js';
import { columnNamed } from '../common/columns.js';
import { optional, someTexts } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const distinct = defineStep({
  types: ['Distinct'],
  summary: 'The first row of each set of equal ones. Null equals null.',
  options: {
    columns: optional(someTexts, 'The columns to compare. The default is all of them.'),
  },
  example: {
    input: {
      schema: 'city STRING, day INT',
      rows: [
        ['Oslo', 1],
        ['Rome', 2],
        ['Oslo', 3],
      ],
    },
    options: { columns: ['city'] },
  },
  plan(input, { columns }, { place }) {
    const keys = columns?.map((name) => columnNamed(input, name)) ?? input.schema.map(computable);
    return { operator: 'one-per-key', input, place, keys, schema: input.schema };
  },
});
