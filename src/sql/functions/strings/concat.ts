import { kernels } from '../../../memory/kernels.js';
import { expand, keepWhere } from '../../../columns/select.js';
import { type Column, storedSize } from '../../../columns/column.js';
import { validFlags } from '../../../columns/flags.js';
import { arrayOf, BINARY, STRING } from '../../../types/data-type.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { concatArrays, reverseArray } from '../collections/array-overloads.js';
import { inBytes } from './rows.js';

const concatText = operation('concat', { run: (parts) => kernels.concatText(parts, parts[0].length) });

function bindConcat(args: readonly Expression[], binding: Binding): Expression {
  if (args.length === 0) return literal('', STRING);
  if (args.some((arg) => arg.type.kind === 'array')) return concatArrays(args, binding);
  const type = args.every((arg) => arg.type.kind === 'binary') ? BINARY : STRING;
  return concatText(type, coerceAll(args, [type], binding), undefined);
}

/** An array as its joined elements, or null if it has none that is not null. */
function joinedElements(column: Column, separator: Column): Column {
  if (column.layout !== 'list') return column;
  const lists = expand(column);
  return keepWhere(kernels.joinLists(lists, separator), kernels.hasValidElement(lists));
}

const joinText = operation('concat_ws', {
  handlesNulls: true,
  run([separator, ...args]) {
    const parts = args.map((arg) => joinedElements(arg, separator));
    const isEmpty = separator.constant && storedSize(separator) === 0;
    const joined = isEmpty ? kernels.concatText(parts, separator.length) : kernels.joinText(separator, parts);
    return separator.validity ? keepWhere(joined, validFlags(separator)) : joined;
  },
});

const reverseText = operation('reverse-text', {
  run: ([text], { type }) => kernels.reverseText(text, inBytes(type, text)),
});

function bindReverse(given: readonly Expression[], binding: Binding): Expression {
  if (given[0].type.kind === 'array') return reverseArray(given[0], binding);
  const args = coerceAll(given, [[STRING, BINARY]], binding);
  return reverseText(args[0].type, args, undefined);
}

export const CONCAT_FUNCTIONS: readonly SqlFunction[] = [
  { names: ['reverse'], arity: [1, 1], bind: bindReverse },
  { names: ['concat'], arity: [0, Infinity], bind: bindConcat },
  {
    names: ['||'],
    arity: [2, Infinity],
    label: (args) => args.reduce((left, right) => `concat(${left}, ${right})`),
    bind: bindConcat,
  },
  {
    names: ['concat_ws'],
    arity: [1, Infinity],
    bind: (args, binding) => joinText(STRING, coerceAll(args, [STRING, [STRING, arrayOf(STRING)]], binding), undefined),
  },
];
