// Binding lambdas, and working their bodies out for all elements of a batch at once.
import type { Column } from '../../../columns/column.js';
import type { Rows } from '../../../columns/select.js';
import type { DataType } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { evaluate, mayFail } from '../../expressions/evaluate.js';
import {
  anyPart,
  type Call,
  type ColumnId,
  type Expression,
  type Lambda,
  newColumnId,
  partsOf,
} from '../../expressions/expression.js';
import { EmptyBatch, type Batch, SubBatch } from '../../expressions/batch.js';
import { argumentName, type Binding } from '../../signatures/function.js';
import { type CallBuilder, oncePerCall, operation, operationOf } from '../../expressions/operation.js';
import { typedArgument } from './arguments.js';

/** The options of a call whose last argument is a lambda's body. */
export interface LambdaOptions {
  readonly parameters: readonly ColumnId[];
}

export type LambdaCall = Call<LambdaOptions>;

export interface BoundLambda extends LambdaOptions {
  readonly body: Expression;
}

export function valueArgument(args: readonly (Expression | Lambda)[], index: number, binding: Binding): Expression {
  const arg = args[index];
  if (arg.kind !== 'lambda') return arg;
  throw new FlintheadError('INVALID_LAMBDA_FUNCTION_CALL', `${argumentName(index, binding)} cannot be a lambda.`);
}

export const collectionArgument = (
  args: readonly (Expression | Lambda)[],
  index: number,
  binding: Binding,
): Expression => typedArgument(valueArgument(args, index, binding), index, binding);

/** A plain expression serves as a lambda that ignores its parameters. */
export function bindLambda(arg: Expression | Lambda, types: readonly DataType[], binding: Binding): BoundLambda {
  if (arg.kind !== 'lambda') return { parameters: types.map(() => -newColumnId()), body: arg };
  if (arg.parameterCount === types.length) return arg.bind(types);
  throw new FlintheadError(
    'INVALID_LAMBDA_FUNCTION_CALL',
    `The lambda of ${binding.name} has ${arg.parameterCount} parameters, but needs ${types.length}.`,
  );
}

const LAMBDA_OPERATIONS = new Set<string>();

export function lambdaOperation(
  name: string,
  control: (call: LambdaCall, batch: Batch) => Column,
): CallBuilder<LambdaOptions> {
  LAMBDA_OPERATIONS.add(name);
  return operation<LambdaOptions>(name, { control });
}

const isLambdaCall = (part: Expression): part is LambdaCall =>
  part.kind === 'call' && LAMBDA_OPERATIONS.has(part.operation);
const bodyOf = ({ args }: LambdaCall): Expression => args[args.length - 1];
const isVolatile = anyPart((part) => part.kind === 'call' && operationOf(part).volatile === true);

/** The largest parts of a body that are the same for all elements of a row, and safe to work out even for none. */
const invariantsOf = oncePerCall((call: LambdaCall): Expression[] => {
  const usesParameter = anyPart((part) => part.kind === 'column' && call.options.parameters.includes(part.id));
  const invariants: Expression[] = [];
  const parts = new Set([bodyOf(call)]);
  for (const part of parts) {
    if (part.kind !== 'call') continue;
    if (!usesParameter(part) && !mayFail(part) && !isVolatile(part)) invariants.push(part);
    else for (const arg of isLambdaCall(part) ? part.args.slice(0, -1) : part.args) parts.add(arg);
  }
  return invariants;
});

/** The columns, and the parameters of lambdas around, that a body names. */
const capturesOf = oncePerCall((call: LambdaCall): ColumnId[] => {
  const parts = [...partsOf([bodyOf(call)])];
  const bound = new Set([call, ...parts.filter(isLambdaCall)].flatMap(({ options }) => options.parameters));
  return parts.flatMap((part) => (part.kind === 'column' && !bound.has(part.id) ? [part.id] : []));
});

/** The body's value for each set of arguments; `owners` are the rows that they belong to. It may be a constant. */
export function applyLambda(call: LambdaCall, batch: Batch, owners: Rows, args: readonly Column[]): Column {
  if (owners.length) for (const invariant of invariantsOf(call)) evaluate(invariant, batch);
  const parameters = new Map(call.options.parameters.map((id, index) => [id, args[index]]));
  return evaluate(bodyOf(call), new SubBatch(batch, owners, parameters));
}

/** Holds all that a body needs from outside, and never makes anything more. */
class CapturedFrame extends EmptyBatch {
  private readonly captured: ReadonlyMap<ColumnId, Column>;

  constructor(call: LambdaCall, outer: Batch) {
    super(outer.length);
    this.captured = new Map(capturesOf(call).map((id) => [id, outer.column(id)]));
    for (const invariant of invariantsOf(call)) this.remember(invariant, evaluate(invariant, outer));
  }

  protected override makeColumn(id: ColumnId): Column {
    return this.captured.get(id) ?? super.makeColumn(id);
  }
}

export type Closure = (owners: Rows, args: readonly Column[]) => Column;

/** `applyLambda` for many rounds. It leaves nothing behind in any batch, so each round may have a scratch arena. */
export function closureOf(call: LambdaCall, batch: Batch): Closure {
  const captured = new CapturedFrame(call, batch);
  return (owners, args) => applyLambda(call, captured, owners, args);
}
