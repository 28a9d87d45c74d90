// The clauses that follow a star or a call.
import type { Tokens } from '../../types/tokens.js';
import type { BoundNode, Clauses, SortNode, Syntax, WindowNode } from './syntax.js';

interface Reader {
  readonly tokens: Tokens;
  expression(): Syntax;
  value(): Syntax;
}

function closed<T>(tokens: Tokens, inside: T): T {
  tokens.expect(')');
  return inside;
}

export function readExcept(tokens: Tokens): string[][] | undefined {
  if (!tokens.take('EXCEPT', '(')) return undefined;
  const paths = tokens.list(() => {
    const path = [tokens.name()];
    while (tokens.take('.')) path.push(tokens.name());
    return path;
  });
  return closed(tokens, paths);
}

export function readOrder(reader: Reader): SortNode[] {
  const { tokens } = reader;
  return tokens.list(() => {
    const operand = reader.expression();
    const descending = tokens.takeAny('ASC', 'DESC') === 'DESC';
    const nullsLast = !tokens.take('NULLS', 'FIRST') && (tokens.take('NULLS', 'LAST') || descending);
    return { operand, descending, nullsLast };
  });
}

function readBound(reader: Reader): BoundNode {
  const { tokens } = reader;
  if (tokens.take('CURRENT', 'ROW')) return { side: 'CURRENT ROW' };
  const offset = tokens.take('UNBOUNDED') ? undefined : reader.value();
  const side = tokens.takeAny('PRECEDING', 'FOLLOWING');
  if (!side) throw tokens.expected('PRECEDING or FOLLOWING');
  return { side, offset };
}

function readFrame(reader: Reader): WindowNode['frame'] {
  const { tokens } = reader;
  const unit = tokens.takeAny('ROWS', 'RANGE');
  if (!unit) return undefined;
  if (!tokens.take('BETWEEN')) return { unit, bounds: [readBound(reader), { side: 'CURRENT ROW' }] };
  const first = readBound(reader);
  tokens.expect('AND');
  return { unit, bounds: [first, readBound(reader)] };
}

function readWindow(reader: Reader): WindowNode {
  const { tokens } = reader;
  if (tokens.seesName())
    throw tokens.error('MISSING_WINDOW_SPECIFICATION', 'No window has a name here. Write it out in parentheses.');
  tokens.expect('(');
  const isPartitioned = ['PARTITION', 'DISTRIBUTE', 'CLUSTER'].some((key) => tokens.take(key, 'BY'));
  const partition = isPartitioned ? tokens.list(() => reader.expression()) : [];
  const order = tokens.take('ORDER', 'BY') || tokens.take('SORT', 'BY') ? readOrder(reader) : [];
  return closed(tokens, { partition, order, frame: readFrame(reader) });
}

function readNulls(tokens: Tokens): Clauses['nulls'] {
  return tokens.take('IGNORE', 'NULLS') ? 'ignore' : tokens.take('RESPECT', 'NULLS') ? 'respect' : undefined;
}

/** Whether a call's arguments start with DISTINCT. A column may be called `distinct` or `all`. */
export function readQuantifier(tokens: Tokens): boolean {
  const { kind, key } = tokens.peek(1);
  const startsOperand =
    kind !== 'symbol' || key === '(' || (tokens.sees('DISTINCT') && ![')', ',', '.', '['].includes(key));
  return startsOperand && tokens.takeAny('DISTINCT', 'ALL') === 'DISTINCT';
}

/** Reads from the end of a call's arguments on. Gives undefined for a plain call. */
export function readClauses(reader: Reader, distinct: boolean): Clauses | undefined {
  const { tokens } = reader;
  const innerNulls = closed(tokens, readNulls(tokens));
  const clauses = {
    distinct,
    within: tokens.take('WITHIN', 'GROUP', '(', 'ORDER', 'BY') ? closed(tokens, readOrder(reader)) : undefined,
    filter: tokens.take('FILTER', '(', 'WHERE') ? closed(tokens, reader.expression()) : undefined,
    nulls: readNulls(tokens) ?? innerNulls,
    over: tokens.take('OVER') ? readWindow(reader) : undefined,
  };
  return Object.values(clauses).some(Boolean) ? clauses : undefined;
}
