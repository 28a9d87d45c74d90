import { and, validFlags } from '../../../columns/flags.js';
import { interleave } from '../../../columns/interleave.js';
import { expand, flaggedRows, keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { BINARY, INT, STRING } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { evaluate, evaluateRows } from '../../expressions/evaluate.js';
import { operation } from '../../expressions/operation.js';
import { coerceAll, type SqlFunction } from '../../signatures/function.js';

const checkedIndex = operation<{ count: number }>('elt-index', {
  run([indexes], { options: { count } }) {
    const [zero, past] = [0, count + 1].map((bound) => constantOf(bound, INT, indexes.length));
    const inside = and(kernels.compareIntegers(true, zero, indexes), kernels.compareIntegers(true, indexes, past));
    return keepWhere(indexes, inside);
  },
  failure: ([index], { options: { count } }) =>
    new FlintheadError(
      'INVALID_ARRAY_INDEX',
      `The index of elt must be from 1 to ${count}, but is ${index as number}.`,
    ),
});

/** Each choice is worked out only on the rows that pick it. */
const pick = operation('elt', {
  control({ type, args: [index, ...choices] }, batch) {
    const indexes = expand(evaluate(index, batch));
    const placements = choices.flatMap((choice, position) => {
      const isPicked = kernels.compareIntegers(false, indexes, constantOf(position + 1, INT, batch.length));
      const rows = flaggedRows(and(isPicked, validFlags(indexes)));
      return rows.length ? [{ values: evaluateRows(choice, batch, rows), rows }] : [];
    });
    return interleave([{ values: constantOf(null, type, batch.length) }, ...placements], batch.length);
  },
});

export const ELT: SqlFunction = {
  names: ['elt'],
  arity: [2, Infinity],
  bind(args, binding) {
    const type = args.slice(1).every((arg) => arg.type.kind === 'binary') ? BINARY : STRING;
    const [index, ...choices] = coerceAll(args, [INT, type], binding);
    const checked = binding.ansi ? checkedIndex(INT, [index], { count: choices.length }, 'raise') : index;
    return pick(type, [checked, ...choices], undefined);
  },
};
