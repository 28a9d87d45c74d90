// The clauses that follow a star or a call.
import type { Tokens } from '../types/tokens.js';

export function readExcept(tokens: Tokens): string[][] | undefined {
  if (!tokens.take('EXCEPT', '(')) return undefined;
  const paths = tokens.list(() => {
    const path = [tokens.name()];
    while (tokens.take('.')) path.push(tokens.name());
    return path;
  });
  tokens.expect(')');
  return paths;
}
