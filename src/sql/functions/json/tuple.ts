import { structColumn } from '../../../columns/column.js';
import { kernels } from '../../../columns/kernels.js';
import { STRING, structOf } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { listTypes, mismatch } from '../../coercion.js';
import type { Expression } from '../../expression.js';
import { operation } from '../../operation.js';
import { HIVE_LENIENCY, parseJson, sparkTexts } from './tape.js';

const pickMembers = operation('json_tuple', {
  handlesNulls: true,
  run([text, ...names]) {
    const roots = parseJson(text, HIVE_LENIENCY);
    return structColumn(
      text.length,
      names.map((name) => sparkTexts(kernels.jsonMember(roots, name))),
    );
  },
});

/** The one row that `json_tuple(text, names…)` generates, as a struct of c0, c1, … that is never null. */
export function jsonTuple(args: readonly Expression[]): Expression {
  if (args.length < 2) throw new FlintheadError('WRONG_NUM_ARGS', 'json_tuple takes a document and at least one name.');
  if (args.some(({ type }) => type.kind !== 'string'))
    throw mismatch(`json_tuple takes only strings, not ${listTypes(args)}.`);
  return pickMembers(structOf(args.slice(1).map((_, index) => ({ name: `c${index}`, type: STRING }))), args, undefined);
}
