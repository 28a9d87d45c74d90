import type { Attribute } from '../../plan/logical/plan.js';
import { quoteName } from '../../types/errors.js';
import { presentColumns, withNames } from '../common/columns.js';
import { invalidOption, mapTo, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const renameColumns = defineStep({
  types: ['RenameColumns'],
  summary: 'Renames columns all at once, so that a swap works. A missing column is a warning.',
  options: {
    renameColumnMapper: required(mapTo(text, 'a map from old names to new'), 'The new name for each column.'),
  },
  example: { input: { schema: 'x int, y int', rows: [[1, 2]] }, options: { renameColumnMapper: { x: 'y', y: 'x' } } },
  plan(input, { renameColumnMapper }, context) {
    const names = new Map<Attribute, string>();
    presentColumns(
      input,
      renameColumnMapper.map(([old]) => old),
      context,
    ).forEach((column, index) => {
      if (column && names.has(column)) throw invalidOption(`The column ${quoteName(column.name)} is renamed twice.`);
      if (column) names.set(column, renameColumnMapper[index][1]);
    });
    return withNames(input, (column) => names.get(column) ?? column.name, context);
  },
});
