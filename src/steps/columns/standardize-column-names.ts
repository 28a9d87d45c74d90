import { withNames } from '../common/columns.js';
import { defaulted, oneOf } from '../common/options.js';
import { defineStep } from '../common/step.js';
import { standardName, withoutCollisions } from './transforms.js';

function metalusName(name: string): string {
  return standardName(name)
    .toUpperCase()
    .replace(/^_|_$/g, '')
    .replace(/^(?=\d)/, 'C_');
}

export const standardizeColumnNames = defineStep({
  types: ['StandardizeColumnNames'],
  summary:
    'Each character that is no letter, digit or `_` becomes `_`, and runs of `_` become one. Names that collide get `_2`, `_3` and so on.',
  options: {
    style: defaulted(
      oneOf('manual', 'metalus'),
      'manual',
      "`metalus` also does as that library's code does: upper case, no outer `_`, and `C_` before a leading digit.",
    ),
  },
  example: {
    input: { schema: '`unit price` int, `unit-price` int, `size (cm)` int', rows: [[4, 5, 30]] },
    options: {},
  },
  plan(input, { style }, context) {
    const spell = style === 'metalus' ? metalusName : standardName;
    const names = withoutCollisions(input.schema.map(({ name }) => spell(name)));
    return withNames(input, (_, index) => names[index], context);
  },
});
