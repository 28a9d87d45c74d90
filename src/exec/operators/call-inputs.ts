// What the calls of an aggregation or a window read of each row.
import type { Expression } from '../../sql/expressions/expression.js';
import { identities } from '../../sql/expressions/identity.js';
import { indexesOf } from '../pipeline/chunk.js';

/** Expressions that are built alike are worked out once, so that each warning counts once. */
export interface CallInputs {
  readonly expressions: readonly Expression[];
  /** For each expression that was given, its index among those. */
  readonly indexes: ReadonlyMap<Expression, number>;
}

export function distinctInputs(given: readonly Expression[]): CallInputs {
  const identify = identities();
  const distinct = new Map(given.map((expression) => [identify(expression), expression]));
  const positions = indexesOf([...distinct.keys()]);
  return {
    expressions: [...distinct.values()],
    indexes: new Map(given.map((each) => [each, positions.get(identify(each)) as number])),
  };
}
