// Spark SQL's scalar grammar: the operators by precedence. primaries.ts reads their operands.
import { BOOLEAN } from '../../types/data-type.js';
import { readType } from '../../types/ddl.js';
import { abridge, unsupported } from '../../types/errors.js';
import { Tokens } from '../../types/tokens.js';
import { readExcept, readOrder } from './clauses.js';
import { type Grammar, readPrimary } from './primaries.js';
import { type CallNode, MAX_EXPRESSION_DEPTH, type SortNode, type Syntax } from './syntax.js';

const enum Level {
  Or,
  And,
  Not,
  Predicate,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Sign,
}

const OPERATORS = new Map<string, Level>(
  (
    [
      [Level.Or, 'OR'],
      [Level.And, 'AND'],
      [Level.Comparison, '= == <=> <> != < <= > >= !< !>'],
      [Level.BitOr, '|'],
      [Level.BitXor, '^'],
      [Level.BitAnd, '&'],
      [Level.Shift, '<< >> >>>'],
      [Level.Sum, '+ - ||'],
      [Level.Product, '* / % DIV'],
    ] as const
  ).flatMap(([level, keys]) => keys.split(' ').map((key) => [key, level] as const)),
);
const SYNONYMS: Record<string, string | undefined> = { '==': '=', '!<': '>=', '!>': '<=' };
/** A long chain of these becomes one call, not a deep tree. */
const CHAINED = ['OR', 'AND', '||'];
const PREDICATES = ['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP'] as const;

const call = (name: string, args: readonly Syntax[], position: number): CallNode => ({
  kind: 'call',
  name,
  args,
  position,
});
const negated = (operand: Syntax): Syntax => call('not', [operand], operand.position);

class Parser implements Grammar {
  private depth = 0;

  constructor(readonly tokens: Tokens) {}

  expression(): Syntax {
    return this.operators(Level.Or);
  }

  value(): Syntax {
    return this.operators(Level.Comparison);
  }

  named(): Syntax {
    const { tokens } = this;
    const operand = this.expression();
    if (!tokens.take('AS') && (!tokens.seesName() || tokens.sees('FROM'))) return operand;
    if (!tokens.take('(')) return { kind: 'alias', operand, names: [tokens.name()], position: operand.position };
    const names = tokens.list(() => tokens.name());
    tokens.expect(')');
    return { kind: 'alias', operand, names, position: operand.position };
  }

  private descend(): void {
    if (++this.depth <= MAX_EXPRESSION_DEPTH) return;
    throw this.tokens.error(
      'LIMIT_EXCEEDED',
      `An expression may nest ${MAX_EXPRESSION_DEPTH} deep. Split it over several steps.`,
    );
  }

  private operators(least: Level): Syntax {
    const { tokens, depth } = this;
    this.descend();
    let left = this.operand(least);
    for (;;) {
      const level = OPERATORS.get(tokens.peek().key);
      if (level !== undefined && level >= least) left = this.binary(left, level);
      else if (least <= Level.Predicate && this.seesPredicate()) left = this.predicate(left);
      else break;
      this.descend();
    }
    this.depth = depth;
    return left;
  }

  private binary(left: Syntax, level: Level): Syntax {
    const { key, start } = this.tokens.next();
    const args = [left];
    do args.push(this.operators(level + 1));
    while (CHAINED.includes(key) && this.tokens.take(key));
    return key === '<>' || key === '!='
      ? negated(call('=', args, start))
      : call(SYNONYMS[key] ?? key.toLowerCase(), args, start);
  }

  private operand(least: Level): Syntax {
    const { tokens } = this;
    const { start, key } = tokens.peek();
    if ((key === 'NOT' || key === '!') && least <= Level.Not) {
      tokens.next();
      return call('not', [this.operators(Level.Not)], start);
    }
    const isNegativeNumber = key === '-' && tokens.peek(1).kind === 'number';
    if (!isNegativeNumber && tokens.takeAny('-', '+', '~')) return call(key, [this.operators(Level.Sign)], start);
    return this.suffixes(readPrimary(this));
  }

  private suffixes(primary: Syntax): Syntax {
    const { tokens } = this;
    for (let parent = primary; ; this.descend()) {
      const position = tokens.peek().start;
      if (tokens.take('.', '*')) return { kind: 'star', parent, except: readExcept(tokens), position };
      if (tokens.take('.')) {
        parent = { kind: 'field', parent, name: tokens.name(), position: position + 1 };
      } else if (tokens.take('[')) {
        parent = call('[]', [parent, this.value()], position);
        tokens.expect(']');
      } else if (tokens.take('::')) {
        parent = { kind: 'cast', operand: parent, type: readType(tokens), isTry: false, position };
      } else {
        if (tokens.sees('COLLATE')) throw tokens.error('UNSUPPORTED_FEATURE', 'Collations are not supported.');
        if (tokens.sees(':'))
          throw tokens.error('UNSUPPORTED_FEATURE', 'Variant paths are not supported. Use get_json_object.');
        return parent;
      }
    }
  }

  private seesPredicate(): boolean {
    const { tokens } = this;
    const { key } = tokens.peek(tokens.sees('NOT') || tokens.sees('!') ? 1 : 0);
    return tokens.sees('IS') || PREDICATES.some((predicate) => predicate === key);
  }

  private predicate(left: Syntax): Syntax {
    const { tokens } = this;
    const position = tokens.peek().start;
    if (tokens.take('IS')) return this.isTest(left, position);
    const isNegated = tokens.takeAny('NOT', '!') !== undefined;
    const name = tokens.next().text.toLowerCase();
    if (name === 'like' || name === 'ilike') return this.like(name, left, isNegated, position);
    const args = [left, ...(name === 'in' ? this.items() : [this.value()])];
    if (name === 'between') {
      tokens.expect('AND');
      args.push(this.value());
    }
    const test = call(name === 'regexp' ? 'rlike' : name, args, position);
    return isNegated ? negated(test) : test;
  }

  private items(): Syntax[] {
    this.tokens.expect('(');
    const items = this.tokens.list(() => this.expression());
    this.tokens.expect(')');
    return items;
  }

  private like(name: string, left: Syntax, isNegated: boolean, position: number): Syntax {
    const { tokens } = this;
    const test = (...args: Syntax[]): Syntax =>
      isNegated ? negated(call(name, [left, ...args], position)) : call(name, [left, ...args], position);
    const quantifier = tokens.peek(1).key === '(' && tokens.takeAny('ANY', 'SOME', 'ALL');
    if (quantifier)
      return call(
        quantifier === 'ALL' ? 'and' : 'or',
        this.items().map((pattern) => test(pattern)),
        position,
      );
    const pattern = this.value();
    return tokens.take('ESCAPE') ? test(pattern, readPrimary(this)) : test(pattern);
  }

  private isTest(left: Syntax, position: number): Syntax {
    const { tokens } = this;
    const isNegated = tokens.takeAny('NOT', '!') !== undefined;
    if (tokens.takeAny('NULL', 'UNKNOWN')) return call(isNegated ? 'isnotnull' : 'isnull', [left], position);
    const truth = tokens.takeAny('TRUE', 'FALSE');
    if (!truth && !tokens.take('DISTINCT', 'FROM'))
      throw tokens.expected('NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM');
    const right: Syntax = truth ? { kind: 'literal', type: BOOLEAN, value: truth === 'TRUE', position } : this.value();
    const same = call('<=>', [left, right], position);
    return isNegated === (truth !== undefined) ? negated(same) : same;
  }
}

/** Before it parses, Spark puts a setting's value for each `${name}`, even in a string, and nothing for one that is not set. */
function withoutVariables(source: string): string {
  return source.replace(/\$\{([^\s}]{1,200})\}/g, (variable, name: string) => {
    if (/^(spark\.|(env|system|spark|sparkconf|hivevar|hiveconf):)/.test(name))
      throw unsupported(`The variable ${abridge(variable)}`, 'Write its value instead.');
    return /^\w+:./.test(name) ? variable : '';
  });
}

function parseWhole<T>(source: string, read: (parser: Parser) => T): T {
  const parser = new Parser(new Tokens(withoutVariables(source)));
  const syntax = read(parser);
  parser.tokens.expectEnd();
  return syntax;
}

export function parseExpression(source: string): Syntax {
  return parseWhole(source, (parser) => parser.expression());
}

/** An item of a select list, which may have an alias. */
export function parseSelection(source: string): Syntax {
  return parseWhole(source, (parser) => parser.named());
}

/** What follows ORDER BY. */
export function parseOrder(source: string): SortNode[] {
  return parseWhole(source, readOrder);
}
