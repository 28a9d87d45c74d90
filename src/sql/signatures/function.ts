// How a SQL function is defined. Each family lists its definitions in one table under functions/.
import type { Column } from '../../columns/column.js';
import { fromValues, toValues } from '../../columns/values.js';
import type { DataType } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { coerce, mismatch, type Parameter } from './coercion.js';
import { constantValue, isConstant } from '../expressions/evaluate.js';
import { type Call, type Expression, type Lambda, literal, type Settings } from '../expressions/expression.js';
import { type ColumnOperation, operation } from '../expressions/operation.js';

export interface Binding extends Settings {
  /** The name that the function was called by, in lower case. */
  readonly name: string;
  /** The name of each argument that is a column, a field or has an alias. */
  readonly argumentNames: readonly (string | undefined)[];
}

/** What every parameter of a lambda is called within a column's name. */
export const PARAMETER_LABEL = 'namedlambdavariable()';

export interface Signature {
  readonly names: readonly string[];
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** The name that Spark gives the result's column, where that is not `name(a, b)`. */
  readonly label?: ((args: readonly string[], name: string) => string) | undefined;
  /** Some or all calls run row by row in TypeScript. */
  readonly scripted?: boolean | undefined;
  /** Known differences from Spark, for the compatibility page. */
  readonly differences?: string | undefined;
}

export interface ScalarFunction extends Signature {
  bind(args: readonly Expression[], binding: Binding): Expression;
}

export interface HigherOrderFunction extends Signature {
  bindLambdas(args: readonly (Expression | Lambda)[], binding: Binding): Expression;
}

export type SqlFunction = ScalarFunction | HigherOrderFunction;

/** Tables of functions, by their headings on the compatibility page. */
export type Families = Readonly<Record<string, readonly SqlFunction[]>>;

export function argumentName(index: number, binding: Binding): string {
  return `Argument ${index + 1} of ${binding.name}`;
}

/** Casts each argument for its parameter; the last parameter serves all further arguments. */
export function coerceAll(
  args: readonly Expression[],
  parameters: readonly Parameter[],
  binding: Binding,
): Expression[] {
  return args.map((arg, index) =>
    coerce(arg, parameters[Math.min(index, parameters.length - 1)], binding, argumentName(index, binding)),
  );
}

/** The value of an argument that Spark wants to be the same for all rows. */
export function requireConstant(args: readonly Expression[], index: number, binding: Binding): Value {
  if (!isConstant(args[index])) throw mismatch(`${argumentName(index, binding)} must be a constant.`);
  return constantValue(args[index]);
}

export interface SimpleDefinition extends Omit<Signature, 'arity'>, Omit<ColumnOperation<Settings>, 'scripted'> {
  readonly parameters: readonly Parameter[];
  /** The values of the last parameters where a call leaves them out. */
  readonly defaults?: readonly (readonly [Value, DataType])[];
  readonly returns: DataType | ((types: readonly DataType[]) => DataType);
}

/** A function with fixed parameters and one operation. In ANSI mode it raises its `failure`, if it has one. */
export function simple(definition: SimpleDefinition): ScalarFunction {
  const { names, parameters, defaults = [], returns, label, scripted, differences } = definition;
  const build = operation<Settings>(names[0], { ...definition, scripted: scripted ?? false });
  const required = parameters.length - defaults.length;
  const omitted = (count: number): readonly (readonly [Value, DataType])[] => defaults.slice(count - required);
  return {
    names,
    arity: [required, parameters.length],
    label:
      label ??
      ((args, name) =>
        `${name}(${[...args, ...omitted(args.length).map(([value]) => String(value as string | null))].join(', ')})`),
    scripted,
    differences,
    bind(given, binding) {
      const args = coerceAll(
        [...given, ...omitted(given.length).map(([value, type]) => literal(value, type))],
        parameters,
        binding,
      );
      const type = typeof returns === 'function' ? returns(args.map((arg) => arg.type)) : returns;
      const { ansi, timeZone, now } = binding;
      return build(type, args, { ansi, timeZone, now }, ansi && definition.failure ? 'raise' : undefined);
    },
  };
}

/** An operation's `run` from a function of one row's values, for what is too rare for a kernel. Rows with a null are skipped. */
export function rowByRow<Options>(
  compute: (values: readonly Value[], call: Call<Options>) => Value,
): (args: readonly Column[], call: Call<Options>) => Column {
  return (args, call) => {
    const columns = args.map((arg, index) => toValues(arg, call.args[index].type));
    const results = columns[0].map((_, row) => {
      const values = columns.map((column) => column[row]);
      return values.includes(null) ? null : compute(values, call);
    });
    return fromValues(results, call.type);
  };
}

export function checkArity({ arity: [fewest, most] }: Signature, name: string, count: number): void {
  if (count >= fewest && count <= most) return;
  const wanted = fewest === most ? `${fewest}` : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
  throw new FlintheadError(
    'WRONG_NUM_ARGS',
    `${name} takes ${wanted} argument${most === 1 ? '' : 's'}, but is given ${count}.`,
  );
}

/** The label of an operator: `(a + b)`, and `((a OR b) OR c)` for a chain. */
export function infixLabel(args: readonly string[], name: string): string {
  return args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`);
}
