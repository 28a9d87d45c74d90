// How a call was written, before its function turned it into operations. It is kept beside the expression, not in it,
// so none of it goes to workers.
import type { Expression, Lambda } from './expression.js';

/** A function's name and its arguments as given. A lambda is spelled by its parameters and then its body. */
export interface Spelling {
  readonly name: string;
  readonly args: readonly (Expression | Lambda)[];
}

const spellings = new WeakMap<Expression | Lambda, Spelling>();

export const spellingOf = (part: Expression | Lambda): Spelling | undefined => spellings.get(part);

export function spelled<Part extends Expression | Lambda>(part: Part, name: string, args: Spelling['args']): Part {
  spellings.set(part, { name, args });
  return part;
}

/** A function may hand back an argument, or a value that it worked out from constants. Those speak for themselves. */
export function spelledCall(result: Expression, name: string, args: Spelling['args']): Expression {
  const isOwn = result.kind === 'call' ? !args.includes(result) && !spellings.has(result) : args.length === 0;
  return isOwn ? spelled(result, name, args) : result;
}
