import { type Output, project } from '../../plan/logical/build.js';
import type { Plan } from '../../plan/logical/plan.js';
import { computable } from '../../sql/binder/resolve.js';
import { fieldAt, fieldNamed } from '../../sql/functions/collections/access.js';
import type { StructField } from '../../types/data-type.js';
import { findNamed, unknownColumn } from '../../types/names.js';
import { required, someTexts } from '../common/options.js';
import { defineStep, type StepContext } from '../common/step.js';

/** The parts between dots. Backticks protect a part, as in Spark. */
function partsOf(path: string): string[] {
  return Array.from(
    `${path}.`.matchAll(/`((?:[^`]|``)*)`\.|([^.]*)\./gy),
    ([, quoted, bare]) => bare ?? quoted.replaceAll('``', '`'),
  );
}

/** Names may hold dots themselves, so the shortest run of parts that names something is taken. */
function takeName(parts: string[], candidates: readonly StructField[]): string {
  const count = parts.findIndex((_, index) => findNamed(candidates, parts.slice(0, index + 1).join('.'))) + 1;
  return parts.splice(0, count || 1).join('.');
}

const MAX_PARTS = 200;

function outputsOf(path: string, input: Plan, context: StepContext): readonly Output[] {
  const whole = findNamed(input.schema, path);
  if (whole) return [{ ...whole, name: path }];
  if (path === '*') return input.schema;
  const parts = partsOf(path);
  let name = parts.length > MAX_PARTS ? path : takeName(parts, input.schema);
  const column = findNamed(input.schema, name);
  if (!column) throw unknownColumn(path, input.schema);
  if (parts.length === 0) return [{ ...column, name }];
  let expression = computable(column);
  while (parts.length) {
    const { type } = expression;
    name = takeName(parts, type.kind === 'struct' ? type.fields : []);
    if (name === '*' && type.kind === 'struct' && parts.length === 0)
      return type.fields.map((field, index) => ({ name: field.name, expression: fieldAt(expression, index) }));
    expression = fieldNamed(expression, name, context);
  }
  return [{ name, expression }];
}

export const selectColumns = defineStep({
  types: ['SelectColumns'],
  summary: 'The named columns, in that order.',
  options: {
    columnNames: required(
      someTexts,
      'Unless a column has that very name, `a.b` reaches into a struct, and `a.*` gives all its fields.',
    ),
  },
  example: {
    input: {
      schema: 'id int, home struct<city:string,zip:int>, note string',
      rows: [[1, { city: 'Oslo', zip: 150 }, 'new']],
    },
    options: { columnNames: ['home.city', 'id'] },
  },
  plan: (input, { columnNames }, context) =>
    project(
      input,
      columnNames.flatMap((path) => outputsOf(path, input, context)),
      context.place,
    ),
});
