import { listColumn, structColumn } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { arrayOf, STRING, structOf } from '../../../types/data-type.js';
import { listTypes, mismatch } from '../../signatures/coercion.js';
import type { Expression } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import { HIVE_LENIENCY, parseJson, sparkTexts } from './tape.js';

const pickMembers = operation('json_tuple', {
  handlesNulls: true,
  run([text, ...names]) {
    const roots = parseJson(text, HIVE_LENIENCY);
    const members = names.map((name) => sparkTexts(kernels.jsonMember(roots, name)));
    return listColumn(text.length, kernels.sequence(text.length + 1, 0, 1).values, structColumn(text.length, members));
  },
});

/** The one row that `json_tuple(text, names…)` generates, as an array of one struct of c0, c1, …. */
export function jsonTuple(args: readonly Expression[]): Expression {
  if (args.some(({ type }) => type.kind !== 'string'))
    throw mismatch(`json_tuple takes only strings, not ${listTypes(args)}.`);
  const fields = args.slice(1).map((_, index) => ({ name: `c${index}`, type: STRING }));
  return pickMembers(arrayOf(structOf(fields)), args, undefined);
}
