import type { Expression } from './expression.js';

function plain(_: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return typeof value === 'bigint' || typeof value === 'number' ? `${Object.is(value, -0) ? '-' : ''}${value}` : value;
}

/** Numbers expressions so that two get the same number if they are built alike. */
export function identities(): (expression: Expression) => number {
  const known = new Map<Expression, number>();
  const numbers = new Map<string, number>();
  return function identify(expression): number {
    const found = known.get(expression);
    if (found !== undefined) return found;
    const shape = expression.kind === 'call' ? { ...expression, args: expression.args.map(identify) } : expression;
    const text = shape.kind === 'column' ? String(shape.id) : JSON.stringify(shape, plain);
    const number = numbers.get(text) ?? numbers.size;
    numbers.set(text, number);
    known.set(expression, number);
    return number;
  };
}
