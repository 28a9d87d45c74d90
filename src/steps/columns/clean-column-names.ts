import { presentColumns, withNames } from '../common/columns.js';
import { defaulted, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

function cleaned(name: string): string {
  return name
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .trim()
    .replace(/[ -]/g, '_');
}

export const cleanColumnNames = defineStep({
  types: ['CleanColumnNames'],
  summary:
    'Keeps the letters, digits, spaces, `_` and `-` of each name, trims it, and then turns spaces and `-` into `_`.',
  options: { excludeColumns: defaulted(texts, [], 'Columns that keep their names. A missing one is a warning.') },
  example: { input: { schema: '`size (cm) ` int, `e-mail?` string', rows: [[30, 'ada@example.com']] }, options: {} },
  plan(input, { excludeColumns }, context) {
    const excluded = new Set(presentColumns(input, excludeColumns, context));
    return withNames(input, (column) => (excluded.has(column) ? column.name : cleaned(column.name)), context);
  },
});
