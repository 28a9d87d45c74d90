import { project } from '../../plan/logical/build.js';
import { presentColumns } from '../common/columns.js';
import { required, texts } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const deleteColumns = defineStep({
  types: ['DeleteColumns', 'DropColumns'],
  summary: 'All but the named columns. A missing column is a warning.',
  options: { columnNames: required(texts, 'The columns to drop.') },
  example: {
    input: { schema: 'id int, name string, note string', rows: [[1, 'Ada', 'new']] },
    options: { columnNames: ['note', 'nam'] },
  },
  plan(input, { columnNames }, context) {
    const dropped = new Set(presentColumns(input, columnNames, context));
    return project(
      input,
      input.schema.filter((column) => !dropped.has(column)),
      context.place,
    );
  },
});
