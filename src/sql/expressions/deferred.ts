// Generators, aggregates and window functions cannot be worked out row by row. In an expression each stands as a
// reference to a column that is yet to be made, and the plan puts the operator that makes it underneath.
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Expression, type NamedColumn, newColumnId, partsOf, type Reference, reference } from './expression.js';

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsLast: boolean;
}

/** A call of a generator, as the lists whose elements become rows. */
export interface Generation {
  readonly kind: 'generator';
  readonly name: string;
  readonly args: readonly Expression[];
  /** An array or a map. */
  readonly lists: Expression;
  /** An empty or null list gives one row of nulls. */
  readonly outer: boolean;
  /** The first of the columns is the element's index. */
  readonly numbered: boolean;
  /** The columns are the element's fields, not the element. */
  readonly spread: boolean;
  readonly columns: readonly NamedColumn[];
}

/** A call of an aggregate or a window function. */
export interface AggregateCall {
  readonly name: string;
  readonly type: DataType;
  readonly args: readonly Expression[];
  /** The arguments that are the same for all rows, such as a delimiter. */
  readonly constants: readonly Value[];
  readonly distinct: boolean;
  readonly ignoresNulls: boolean;
  readonly filter?: Expression | undefined;
  /** WITHIN GROUP. */
  readonly order: readonly SortKey[];
  readonly ansi: boolean;
}

export interface Aggregation extends AggregateCall {
  readonly kind: 'aggregate';
  readonly result: Reference;
}

/** One end of a window's frame. Negative offsets precede the row. */
export type Bound =
  | { readonly kind: 'unbounded' | 'peers' }
  | { readonly kind: 'rows'; readonly offset: number }
  | {
      readonly kind: 'range';
      readonly offset: Expression;
      readonly precedes: boolean;
      /** The window's order, and the value of it at which the frame ends, in one type. */
      readonly key: Expression;
      readonly edge: Expression;
    };

export interface Windowing {
  readonly partition: readonly Expression[];
  readonly order: readonly SortKey[];
}

export interface WindowCall extends AggregateCall {
  readonly kind: 'window';
  readonly result: Reference;
  readonly over: Windowing;
  readonly frame: readonly [Bound, Bound];
}

/** An earlier item of a select list, which a later one names. */
export interface LateralAlias {
  readonly kind: 'alias';
  readonly name: string;
  readonly result: Reference;
  readonly expression: Expression;
}

export type Deferred = Generation | Aggregation | WindowCall | LateralAlias;

const makers = new WeakMap<Expression, Deferred>();

export const newReference = (type: DataType): Reference => ({ kind: 'column', type, id: newColumnId() });

/** Makes the reference stand for a column that `maker` gives. */
export function defer(column: Reference, maker: Deferred): Reference {
  makers.set(column, maker);
  return column;
}

export function generatedColumns(generation: Generation): { name: string; expression: Expression }[] {
  return generation.columns.map((column) => ({ name: column.name, expression: defer(reference(column), generation) }));
}

export const makerOf = (expression: Expression): Deferred | undefined => makers.get(expression);

export const sortExpressions = (keys: readonly SortKey[]): Expression[] => keys.map((key) => key.expression);

/** What a call reads of each row, its window's partition and order aside. */
export function callInputs(call: Aggregation | WindowCall): Expression[] {
  const bounds = call.kind === 'window' ? call.frame : [];
  return [
    ...call.args,
    ...(call.filter ? [call.filter] : []),
    ...sortExpressions(call.order),
    ...bounds.flatMap((bound) => (bound.kind === 'range' ? [bound.key, bound.edge] : [])),
  ];
}

export function inputsOf(maker: Deferred): Expression[] {
  if (maker.kind === 'generator') return [maker.lists];
  if (maker.kind === 'alias') return [maker.expression];
  const over = maker.kind === 'window' ? [...maker.over.partition, ...sortExpressions(maker.over.order)] : [];
  return [...callInputs(maker), ...over];
}

export function resultsOf(maker: Deferred): readonly NamedColumn[] {
  return maker.kind === 'generator' ? maker.columns : [{ ...maker.result, name: maker.name }];
}

/** All that the expressions wait for, however indirectly. Each comes after those that it reads. */
export function deferredIn(
  expressions: readonly Expression[],
  isPending: (maker: Deferred) => boolean = () => true,
): Deferred[] {
  const found = new Set<Deferred>();
  const search = (roots: readonly Expression[]): void => {
    for (const part of partsOf(roots)) {
      const maker = makerOf(part);
      if (maker && isPending(maker)) found.add(maker);
    }
  };
  search(expressions);
  for (const maker of found) search(inputsOf(maker));
  return [...found].sort((a, b) => resultsOf(a)[0].id - resultsOf(b)[0].id);
}
