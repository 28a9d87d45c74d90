// Aggregates that pick one of their rows, or gather them all.
import { encodeKeys, keysOf } from '../../columns/keys.js';
import { gather } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { arrayOf, BINARY, STRING } from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import type { Expression } from '../expressions/expression.js';
import { groupKey } from '../expressions/group-keys.js';
import { mismatch, requireOrderable } from '../signatures/coercion.js';
import { type Binding, coerceAll, requireConstant } from '../signatures/function.js';
import { type AggregateBinding, type AggregateFunction, type Bindings, fullDirection } from './definition.js';
import { nullIfEmpty } from './frames.js';

function requireFlag(args: readonly Expression[], index: number, binding: Binding): boolean {
  const value = requireConstant(args, index, binding);
  if (typeof value !== 'boolean') throw mismatch(`Argument ${index + 1} of ${binding.name} must be true or false.`);
  return value;
}

/** By its last argument. Of equals, Spark's `min` keeps the first and its `min_by` the last. */
function extreme(name: string, descending: boolean, keyIndex: 0 | 1): AggregateFunction {
  return {
    names: [name],
    arity: keyIndex ? [2, 3] : [1, 1],
    differences: keyIndex ? 'The form with a count is refused.' : undefined,
    decisiveArgument: keyIndex,
    bind(args) {
      if (args.length > 2) throw unsupported(`${name} with a count`, 'Rank the rows with row_number instead.');
      requireOrderable(args[keyIndex].type);
      return { type: args[0].type, args };
    },
    pick({ starts, ends, args }, call) {
      const keys = encodeKeys([{ column: args[keyIndex], type: call.args[keyIndex].type, descending }], args[0].length);
      return kernels.leastInFrames(starts, ends, keys, keyIndex > 0);
    },
  };
}

function atEnd(names: readonly string[], index: 0 | -1): AggregateFunction {
  return {
    names,
    arity: [1, 2],
    label: ([value], name) => `${name}(${value})`,
    nulls: 'respect',
    bind: (args, binding) => ({
      type: args[0].type,
      args: [args[0]],
      ignoresNulls: args.length > 1 && requireFlag(args, 1, binding),
    }),
    pick: ({ starts, ends }) => kernels.pickInFrames(starts, ends, index),
  };
}

const COLLECT_LIST: AggregateFunction = {
  names: ['collect_list', 'array_agg'],
  arity: [1, 1],
  label: ([value]) => `collect_list(${value})`,
  nulls: 'ignore',
  bind: (args) => ({ type: arrayOf(args[0].type), args }),
  run({ starts, ends, args }) {
    const lists = kernels.listFrames(starts, ends);
    return { ...lists, children: [gather(args[0], lists.children[0])] };
  },
};

function bindListagg(args: readonly Expression[], binding: Binding): Bindings {
  const [values] = coerceAll(args.slice(0, 1), [[STRING, BINARY]], binding);
  const delimiter = args.at(1);
  if (
    delimiter &&
    delimiter.type.kind !== 'void' &&
    (delimiter.type.kind === 'binary') !== (values.type.kind === 'binary')
  )
    throw mismatch(`The values and the delimiter of ${binding.name} must both be strings, or both binary.`);
  const constant = delimiter ? requireConstant(coerceAll(args, [values.type], binding), 1, binding) : null;
  return { type: values.type, args: [values], constants: [constant] };
}

function bindMode(args: readonly Expression[], binding: AggregateBinding): Bindings {
  if (binding.order.length + Math.min(args.length, 1) !== 1)
    throw new FlintheadError(
      'INVALID_WITHIN_GROUP_EXPRESSION',
      'mode takes one value: as its argument, or in WITHIN GROUP.',
    );
  if (args.length > 1) requireFlag(args, 1, binding);
  const value = args.at(0) ?? binding.order[0].expression;
  return { type: value.type, args: [groupKey(value)] };
}

export const PICKS: readonly AggregateFunction[] = [
  extreme('min', false, 0),
  extreme('max', true, 0),
  extreme('min_by', false, 1),
  extreme('max_by', true, 1),
  atEnd(['first', 'first_value', 'any_value'], 0),
  atEnd(['last', 'last_value'], -1),
  COLLECT_LIST,
  {
    ...COLLECT_LIST,
    names: ['collect_set'],
    label: undefined,
    differences: 'Elements come in order of first appearance; Spark leaves their order open.',
    distinct: true,
    bind(args) {
      requireOrderable(args[0].type);
      return { type: arrayOf(args[0].type), args };
    },
  },
  {
    names: ['listagg', 'string_agg'],
    arity: [1, 2],
    label: ([value, delimiter = 'NULL']) => `listagg(${value}, ${delimiter})`,
    directionLabel: fullDirection,
    bind: bindListagg,
    run(input, { type, constants: [delimiter] }) {
      return nullIfEmpty(
        kernels.joinFrames(input.starts, input.ends, input.args[0], constantOf(delimiter, type, 1)),
        input,
      );
    },
  },
  {
    names: ['mode'],
    arity: [0, 2],
    // Spark prints the direction the wrong way round.
    label: ([value = '', lowest]) =>
      lowest === 'true' ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`,
    directionLabel: ({ descending }) => (descending ? '' : ' DESC'),
    differences: 'Of equally frequent values it gives the lowest, where Spark may give any.',
    sorted: true,
    bind: bindMode,
    run: ({ starts, ends, args: [values] }, { type }) =>
      gather(values, kernels.commonestInFrames(starts, ends, keysOf(values, type))),
  },
];
