import { project } from '../../plan/logical/build.js';
import { computable } from '../../sql/binder/resolve.js';
import { generatedColumns } from '../../sql/expressions/deferred.js';
import { explosion } from '../../sql/functions/generators.js';
import { mismatch } from '../../sql/signatures/coercion.js';
import { typeName } from '../../types/data-type.js';
import { quoteName } from '../../types/errors.js';
import { requireColumn } from '../../types/names.js';
import { defaulted, flag, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';

export const explodeColumn = defineStep({
  types: ['ExplodeColumn'],
  summary: "A row for each element of an array, which takes the array's place.",
  options: {
    columnName: required(text, 'The array.'),
    outer: defaulted(flag, false, 'A null or empty array gives one row with a null, rather than none.'),
  },
  example: {
    input: {
      schema: 'id INT, tags ARRAY<STRING>',
      rows: [
        [1, ['new', 'sale']],
        [2, []],
      ],
    },
    options: { columnName: 'tags', outer: true },
  },
  plan(input, { columnName, outer }, { place }) {
    const column = requireColumn(input.schema, columnName);
    if (column.type.kind !== 'array') {
      const advice = column.type.kind === 'map' ? ' Use explode() in SelectColumnsWithExpressions.' : '';
      throw mismatch(`${quoteName(column.name)} must be an array, but is ${typeName(column.type)}.${advice}`);
    }
    const [{ expression }] = generatedColumns(explosion(outer ? 'explode_outer' : 'explode', computable(column)));
    const outputs = input.schema.map((each) => (each === column ? { name: column.name, expression } : each));
    return project(input, outputs, place);
  },
});
