// An expression with its names resolved and its types known. It is plain data, so it can go to a worker.
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';

/** Names one column's values within a plan, whatever it is called along the way. Lambda parameters are negative. */
export type ColumnId = number;

export interface Reference {
  readonly kind: 'column';
  readonly type: DataType;
  readonly id: ColumnId;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: DataType;
  readonly value: Value;
}

export interface Call<Options = unknown> {
  readonly kind: 'call';
  readonly type: DataType;
  readonly operation: string;
  readonly args: readonly Expression[];
  /** Plain data that the operation needs besides its arguments. */
  readonly options: Options;
  /** For rows that the operation turns to null: stop the run, or count them in its report. */
  readonly onFailure?: 'raise' | 'report' | undefined;
}

/** Expressions may share parts, and a shared part is worked out once. Walks must not visit one twice. */
export type Expression = Reference | Literal | Call;

/** A lambda whose parameters' types only its function knows. */
export interface Lambda {
  readonly kind: 'lambda';
  readonly parameterCount: number;
  /** A call keeps the body among its arguments, and works it out in a SubBatch that holds the parameters. */
  bind(parameterTypes: readonly DataType[]): { readonly parameters: readonly ColumnId[]; readonly body: Expression };
}

/** A column as expressions see it. */
export interface NamedColumn {
  readonly id: ColumnId;
  readonly name: string;
  readonly type: DataType;
}

export interface Settings {
  readonly ansi: boolean;
  readonly timeZone: string;
  /** When the run began, in microseconds since 1970. */
  readonly now: bigint;
}

let lastId = 0;

export const newColumnId = (): ColumnId => ++lastId;
/** A column that every operator's input has without saying so: the place of each row, from 0, as a bigint. */
export const ROW_NUMBER: ColumnId = newColumnId();
export const literal = (value: Value, type: DataType): Literal => ({ kind: 'literal', type, value });
export const reference = ({ id, type }: Pick<NamedColumn, 'id' | 'type'>): Reference => ({ kind: 'column', type, id });

/** Every distinct part of the expressions, themselves included. */
export function partsOf(expressions: Iterable<Expression>): Set<Expression> {
  const parts = new Set(expressions);
  for (const part of parts) if (part.kind === 'call') for (const arg of part.args) parts.add(arg);
  return parts;
}

export function referencedIds(expressions: Iterable<Expression>): ColumnId[] {
  return [...partsOf(expressions)].flatMap((part) => (part.kind === 'column' && part.id > 0 ? [part.id] : []));
}

/** A test of whether any part of an expression has some property. It remembers its answers. */
export function anyPart(hasProperty: (part: Expression) => boolean): (expression: Expression) => boolean {
  const answers = new WeakMap<Expression, boolean>();
  return function test(expression): boolean {
    const answer =
      answers.get(expression) ??
      (hasProperty(expression) || (expression.kind === 'call' && expression.args.some(test)));
    answers.set(expression, answer);
    return answer;
  };
}

/** The call with other arguments. It stays the same object if they do, so that it is still worked out only once. */
export function withArgs(call: Call, map: (arg: Expression) => Expression): Call {
  const args = call.args.map(map);
  return args.every((arg, index) => arg === call.args[index]) ? call : { ...call, args };
}

/** The expression over other columns. */
export function renamed(expression: Expression, ids: ReadonlyMap<ColumnId, ColumnId>): Expression {
  const done = new Map<Expression, Expression>();
  function rename(part: Expression): Expression {
    if (part.kind !== 'call') return part.kind === 'column' ? { ...part, id: ids.get(part.id) ?? part.id } : part;
    const result = done.get(part) ?? withArgs(part, rename);
    done.set(part, result);
    return result;
  }
  return rename(expression);
}
