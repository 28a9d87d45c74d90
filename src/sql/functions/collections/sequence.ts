import type { Column } from '../../../columns/column.js';
import { choose } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { arrayOf, type DataType, isDatetime, isIntegral } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import type { Expression } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import { unify } from '../../signatures/coercion.js';
import type { Binding, SqlFunction } from '../../signatures/function.js';
import { bindDatetimeSequence } from '../datetime/sequence.js';
import { wrongType } from './arguments.js';

function unitSteps(starts: Column, stops: Column, type: DataType): Column {
  const [down, up] = [-1, 1].map((step) =>
    constantOf(type.kind === 'bigint' ? BigInt(step) : step, type, starts.length),
  );
  return choose(compare('less', stops, starts, type), down, up);
}

const integerSequence = operation('sequence', {
  run: ([starts, stops, steps], { args: [{ type }] }) =>
    kernels.integerSequences(starts, stops, steps ?? unitSteps(starts, stops, type)),
  failure: (values) => {
    const [start, stop, step] = values as readonly number[];
    return new FlintheadError(
      'ILLEGAL_SEQUENCE_BOUNDARIES',
      `A sequence cannot go from ${start} to ${stop} by ${step}. The step must lead towards the stop.`,
    );
  },
});

function bindSequence(given: readonly Expression[], binding: Binding): Expression {
  if (given.some((arg) => isDatetime(arg.type))) return bindDatetimeSequence(given, binding);
  const args = unify(given, binding, 'The arguments of sequence');
  if (!isIntegral(args[0].type)) throw wrongType(args[0], 0, 'a whole number, a date or a timestamp', binding);
  return integerSequence(arrayOf(args[0].type), args, undefined, args.length > 2 ? 'raise' : undefined);
}

export const SEQUENCE: SqlFunction = { names: ['sequence'], arity: [2, 3], bind: bindSequence };
