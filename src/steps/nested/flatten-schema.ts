import { type Output, project } from '../../plan/logical/build.js';
import { computable } from '../../sql/binder/resolve.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { fieldAt } from '../../sql/functions/collections/access.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { requireColumn } from '../../types/names.js';
import { defaulted, optional, text, texts, wholeNumber } from '../common/options.js';
import { defineStep } from '../common/step.js';

interface Leaf {
  readonly path: readonly string[];
  readonly output: Output;
}

/** A struct without fields would vanish, so it stays. */
const hasFields = (type: DataType): type is StructType => type.kind === 'struct' && type.fields.length > 0;

function leavesOf(expression: Expression, path: readonly string[], separator: string, depth: number): Leaf[] {
  const { type } = expression;
  if (depth === 0 || !hasFields(type)) return [{ path, output: { name: path.join(separator), expression } }];
  return type.fields.flatMap(({ name }, index) =>
    leavesOf(fieldAt(expression, index), [...path, name], separator, depth - 1),
  );
}

function refuseCollisions(leaves: readonly Leaf[]): void {
  const paths = new Map<string, Leaf['path']>();
  for (const { path, output } of leaves) {
    const twin = paths.get(output.name);
    if (twin && twin.length + path.length > 2) {
      const both = [twin, path].map((each) => quoteName(each.join('.'))).join(' and ');
      throw new FlintheadError(
        'COLUMN_ALREADY_EXISTS',
        `${both} would both be called ${quoteName(output.name)}. Choose another separator.`,
      );
    }
    paths.set(output.name, path);
  }
}

export const flattenSchema = defineStep({
  types: ['FlattenSchema'],
  summary: 'Puts the fields of each struct in its place, as columns. Arrays and maps stay.',
  options: {
    separator: defaulted(text, '_', "Stands between a struct's name and its field's."),
    fieldList: defaulted(texts, [], 'The columns to flatten; all, if none is named.'),
    depth: optional(wholeNumber, 'How many levels to flatten; all, if it is not given.'),
  },
  example: {
    input: {
      schema: 'id int, home struct<city:string,spot:struct<x:int,y:int>>',
      rows: [
        [1, { city: 'Oslo', spot: { x: 3, y: 4 } }],
        [2, null],
      ],
    },
    options: {},
  },
  plan(input, { separator, fieldList, depth = Infinity }, context) {
    const chosen = new Set(
      fieldList.length ? fieldList.map((name) => requireColumn(input.schema, name)) : input.schema,
    );
    const leaves = input.schema.flatMap((column) =>
      chosen.has(column) && hasFields(column.type) && depth > 0
        ? leavesOf(computable(column), [column.name], separator, depth)
        : [{ path: [column.name], output: column }],
    );
    refuseCollisions(leaves);
    return project(
      input,
      leaves.map(({ output }) => output),
      context.place,
    );
  },
});
