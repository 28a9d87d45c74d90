import { Arithmetic } from '../../../assembly/math/kinds.js';
import type { Column } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { constantOf } from '../../columns/values.js';
import { childTypes, containsType, type DataType, isFloating } from '../../types/data-type.js';
import type { Expression } from './expression.js';
import { operation } from './operation.js';

function withPlainZeros(column: Column, type: DataType): Column {
  if (isFloating(type))
    return {
      ...kernels.floatArithmetic(Arithmetic.Add, column, constantOf(0, type, column.length)),
      validity: column.validity,
    };
  const types = childTypes(type);
  return { ...column, children: column.children.map((child, index) => withPlainZeros(child, types[index])) };
}

const plainZeros = operation('plain-zeros', {
  handlesNulls: true,
  run: ([column], { type }) => withPlainZeros(column, type),
});

/** A key as its group shows it: -0.0 is 0.0, at any depth. */
export function groupKey(key: Expression): Expression {
  return containsType(key.type, isFloating) ? plainZeros(key.type, [key], undefined) : key;
}
