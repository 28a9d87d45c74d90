// What the functions of arrays and maps ask of their arguments' types.
import {
  arrayOf,
  type ArrayType,
  type DataType,
  INT,
  isIntegral,
  mapOf,
  type MapType,
  typeName,
  VOID,
} from '../../../types/data-type.js';
import { cast } from '../../casts/cast.js';
import { mismatch, requireOrderable, tightestType } from '../../signatures/coercion.js';
import type { Expression } from '../../expressions/expression.js';
import { argumentName, type Binding } from '../../signatures/function.js';

export type ArrayExpression = Expression & { readonly type: ArrayType };
export type MapExpression = Expression & { readonly type: MapType };

export const elementType = ({ type }: Expression): DataType => (type as ArrayType).element;

export function wrongType(arg: Expression, index: number, wanted: string, binding: Binding): Error {
  return mismatch(`${argumentName(index, binding)} must be ${wanted}, but is ${typeName(arg.type)}.`);
}

/** A bare NULL is an array of nothing. */
export function asArray(arg: Expression, index: number, binding: Binding): ArrayExpression {
  if (arg.type.kind === 'void') return cast(arg, arrayOf(VOID), binding) as ArrayExpression;
  if (arg.type.kind !== 'array') throw wrongType(arg, index, 'an array', binding);
  return arg as ArrayExpression;
}

export function asMap(arg: Expression, index: number, binding: Binding): MapExpression {
  if (arg.type.kind === 'void') return cast(arg, mapOf(VOID, VOID), binding) as MapExpression;
  if (arg.type.kind !== 'map') throw wrongType(arg, index, 'a map', binding);
  return arg as MapExpression;
}

export function asOrderableArray(arg: Expression, binding: Binding): ArrayExpression {
  requireOrderable(arg.type);
  return asArray(arg, 0, binding);
}

/** For the functions that do not guess the type of a bare NULL. */
export function typedArgument(arg: Expression, index: number, binding: Binding): Expression {
  if (arg.type.kind !== 'void') return arg;
  throw mismatch(`${argumentName(index, binding)} is a NULL without a type. Cast it.`);
}

export function requireTyped(args: readonly Expression[], binding: Binding): void {
  args.forEach((arg, index) => typedArgument(arg, index, binding));
}

/** For the functions that cast nothing but a bare NULL. */
export function asExactly(arg: Expression, type: DataType, index: number, binding: Binding): Expression {
  if (arg.type.kind !== type.kind && arg.type.kind !== 'void') throw wrongType(arg, index, typeName(type), binding);
  return cast(arg, type, binding);
}

/** A position, which Spark widens to int but never narrows. */
export function asPosition(arg: Expression, index: number, binding: Binding): Expression {
  if (!isIntegral(arg.type) || arg.type.kind === 'bigint') throw wrongType(arg, index, 'int', binding);
  return cast(arg, INT, binding);
}

/** The type in which a collection's members meet a value or another's members. ANSI mode does not change it. */
export function sharedType(members: DataType, other: DataType, binding: Binding, rule = tightestType): DataType {
  const type = rule(members, other, false);
  if (type) return type;
  throw mismatch(
    `${binding.name} cannot bring ${typeName(members)} and ${typeName(other)} together. Cast one of them.`,
  );
}

export function arrayAndElement(
  array: Expression,
  element: Expression,
  binding: Binding,
  rule = tightestType,
): [Expression, Expression] {
  requireTyped([array], binding);
  const type = sharedType(asArray(array, 0, binding).type.element, element.type, binding, rule);
  return [cast(array, arrayOf(type), binding), cast(element, type, binding)];
}
