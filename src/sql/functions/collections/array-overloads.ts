// The array forms of functions that also take strings.
import { kernels } from '../../../memory/kernels.js';
import { gather } from '../../../columns/select.js';
import { unify } from '../../signatures/coercion.js';
import type { Expression } from '../../expressions/expression.js';
import type { Binding } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { asArray, requireTyped } from './arguments.js';
import { concatLists, elementsOf, nullWith, withElements } from './lists.js';

const concatenation = operation('concat-arrays', {
  handlesNulls: true,
  run: (parts) => nullWith(concatLists(parts), parts),
});

const reversal = operation('reverse-array', {
  handlesNulls: true,
  run: ([lists]) =>
    withElements(lists, gather(elementsOf(lists), { ...kernels.reverseWithinLists(lists), distinct: true })),
});

export function concatArrays(args: readonly Expression[], binding: Binding): Expression {
  requireTyped(args, binding);
  const arrays = args.map((arg, index) => asArray(arg, index, binding));
  const unified = unify(arrays, binding, 'The arrays to concatenate');
  return concatenation(unified[0].type, unified, undefined);
}

export function reverseArray(arg: Expression, binding: Binding): Expression {
  const array = asArray(arg, 0, binding);
  return reversal(array.type, [array], undefined);
}
