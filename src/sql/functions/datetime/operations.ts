// What the datetime functions share in binding and in failing.
import type { Column } from '../../../columns/column.js';
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ, typeName } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue, type Value } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { mismatch } from '../../signatures/coercion.js';
import type { Call, Expression } from '../../expressions/expression.js';
import { argumentName, type Binding } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

export const ANY_TIMESTAMP = [TIMESTAMP, TIMESTAMP_NTZ];

/** A call's binding, and whether it is a `try_` form, which gives null for every failure. */
export interface TimeBinding extends Binding {
  readonly isTry?: boolean;
}

export interface TimeOptions<Detail = undefined> {
  readonly name: string;
  readonly timeZone: string;
  readonly detail: Detail;
}

/** The call as a message shows it, with one row's values. */
export function showCall(values: readonly Value[], { args, options: { name } }: Call<TimeOptions<unknown>>): string {
  const shown = values.map((value, index) => showValue(value, args[index].type));
  return /^\w/.test(name) || shown.length < 2 ? `${name}(${shown.join(', ')})` : shown.join(` ${name} `);
}

export function outOfRange(
  values: readonly Value[],
  call: Call<TimeOptions<unknown>>,
  code = 'ARITHMETIC_OVERFLOW',
): FlintheadError {
  return new FlintheadError(
    code,
    `${showCall(values, call)} has no value in ${typeName(call.type)}. Correct or filter out the row.`,
  );
}

interface TimeOperation<Detail> {
  run(args: readonly Column[], call: Call<TimeOptions<Detail>>): Column;
  /** Spark's error class for a result out of range, or the whole error. Without it no row fails. */
  readonly failure?: string | ((values: readonly Value[], call: Call<TimeOptions<Detail>>) => FlintheadError);
  /** A failed row is null outside ANSI mode. Most datetime failures are errors in every mode. */
  readonly isLenient?: boolean;
  readonly throws?: boolean;
  readonly scripted?: boolean;
}

export type TimeCallBuilder<Detail> = (
  type: DataType,
  args: readonly Expression[],
  binding: TimeBinding,
  detail: Detail,
) => Expression;

export function timeOperation<Detail = void>(id: string, definition: TimeOperation<Detail>): TimeCallBuilder<Detail> {
  const { failure, isLenient, ...rest } = definition;
  const build = operation<TimeOptions<Detail>>(id, {
    ...rest,
    failure: (values, call) =>
      typeof failure === 'function' ? failure(values, call) : outOfRange(values, call, failure),
  });
  return (type, args, { name, timeZone, ansi, isTry }, detail) => {
    const onFailure = !failure || isTry ? undefined : isLenient && !ansi ? 'report' : 'raise';
    return build(type, args, { name, timeZone, detail }, onFailure);
  };
}

/** The same bytes as another type. */
export const reinterpret = timeOperation('reinterpret-time', { run: ([column]) => column });

/** An argument that Spark does not cast, unless it is a bare NULL. */
export function exactly(
  args: readonly Expression[],
  index: number,
  types: readonly DataType[],
  binding: Binding,
): Expression {
  const arg = args[index];
  if (arg.type.kind === 'void') return cast(arg, types[0], binding);
  if (types.some((type) => type.kind === arg.type.kind)) return arg;
  const wanted = types.map(typeName).join(' or ');
  throw mismatch(`${argumentName(index, binding)} must be ${wanted}, but is ${typeName(arg.type)}. Cast it.`);
}

/** A label that shows the arguments which a call leaves out. */
export function labelWith(...defaults: readonly string[]): (args: readonly string[], name: string) => string {
  return (args, name) => `${name}(${[...args, ...defaults.slice(args.length)].join(', ')})`;
}
