// Expressions as Spark SQL. A call is printed as it was written, so that Spark coerces and types it as we did.
import type { CastOptions } from '../sql/casts/rules.js';
import type { Call, ColumnId, Expression, Lambda, Settings } from '../sql/expressions/expression.js';
import { type Spelling, spellingOf } from '../sql/expressions/spelling.js';
import type { StructType } from '../types/data-type.js';
import { FlintheadError, unsupported } from '../types/errors.js';
import { backticked } from '../types/names.js';
import { conversionSql, fieldSql } from './nested.js';
import { castSql, literalSql, stringSql, structSql, typeSql } from './quote.js';

/** Parts that an expression shares are written out each time, which could make the text enormous. */
const LONGEST_EXPRESSION = 2 ** 24;
const INFIX = new Set('+ - * / % div & | ^ << >> >>> = < <= > >= <=> || and or'.split(' '));
const PREFIX = new Set(['+', '-', '~', 'not']);

type Part = Expression | Lambda;

function caseSql(args: readonly string[], subject = ''): string {
  const keyword = (index: number): string => (index % 2 ? 'THEN' : index === args.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${subject && `${subject} `}${args.map((arg, index) => `${keyword(index)} ${arg}`).join(' ')} END`;
}

const isText = (part: Part | undefined, pattern: RegExp): part is Expression & { value: string } =>
  part?.kind === 'literal' && typeof part.value === 'string' && pattern.test(part.value);

/** Every result can stand as an operand, without further parentheses. */
export class ExpressionPrinter {
  private readonly parameters = new Map<ColumnId, string>();
  private length = 0;

  constructor(
    /** Undefined for a column that was never made, since the function that was given it did not need it. */
    private readonly columnName: (id: ColumnId) => string | undefined,
    private readonly settings: Settings,
  ) {}

  print(expression: Part): string {
    this.length = 0;
    return this.part(expression);
  }

  private part(part: Part): string {
    const before = this.length;
    const text = this.spell(part);
    this.length = before + text.length;
    if (this.length <= LONGEST_EXPRESSION) return text;
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `An expression may be ${LONGEST_EXPRESSION} characters of SQL. Split it over several steps.`,
    );
  }

  private parts(parts: readonly Part[]): string[] {
    return parts.map((part) => this.part(part));
  }

  private spell(part: Part): string {
    if (part.kind === 'column')
      return this.parameters.get(part.id) ?? this.columnName(part.id) ?? literalSql(null, part.type);
    const spelling = spellingOf(part);
    if (part.kind === 'lambda') return this.lambda(part, spelling);
    if (spelling) return this.call(part, spelling);
    return part.kind === 'literal' ? literalSql(part.value, part.type) : this.operation(part);
  }

  private lambda({ parameterCount }: Lambda, spelling: Spelling | undefined): string {
    const names = Array.from({ length: parameterCount }, (_, index) => {
      const parameter = spelling?.args[index];
      if (parameter?.kind !== 'column') return `unused${index}`;
      if (!this.parameters.has(parameter.id)) this.parameters.set(parameter.id, `x${this.parameters.size + 1}`);
      return this.parameters.get(parameter.id);
    });
    return `${parameterCount === 1 ? names[0] : `(${names.join(', ')})`} -> ${spelling ? this.part(spelling.args[parameterCount]) : 'NULL'}`;
  }

  /** Keeps the form `CASE subject WHEN …`, whose subject would otherwise stand once for each branch. */
  private branches(args: readonly Part[]): string {
    const isCondition = (index: number): boolean => index % 2 === 0 && index < args.length - 1;
    const tests = args.map((arg, index) => (isCondition(index) ? spellingOf(arg) : undefined));
    const subject = tests[0]?.args[0];
    if (
      !subject ||
      !tests.every((test, index) => !isCondition(index) || (test?.name === '=' && test.args[0] === subject))
    )
      return caseSql(this.parts(args));
    return caseSql(this.parts(args.map((arg, index) => tests[index]?.args[1] ?? arg)), this.part(subject));
  }

  private call(result: Expression, { name, args: given }: Spelling): string {
    const picksField = name === '[]' && ['field', 'element-fields'].includes((result as Call).operation);
    // The names of fields were settled while binding.
    if (picksField || name === 'struct' || name === 'named_struct') return this.operation(result as Call);
    if (name === 'case' || name === 'when') return this.branches(given);

    const args = this.parts(given);
    const [first, ...rest] = args;
    if (PREFIX.has(name) && args.length === 1) return `(${name.toUpperCase()} ${first})`;
    if (INFIX.has(name)) return `(${args.join(` ${name.toUpperCase()} `)})`;
    if ((name === 'timestampadd' || name === 'timestampdiff') && isText(given[0], /^[a-z]+$/i))
      return `${name}(${[given[0].value, ...rest].join(', ')})`;
    if ((name === 'like' || name === 'ilike') && isText(given[2], /^.$/s))
      return `(${first} ${name.toUpperCase()} ${rest[0]} ESCAPE ${rest[1]})`;
    switch (name) {
      case 'cast':
        return castSql(first, result.type);
      // For these two, Spark would take the session's zone as the query runs, not as it is analysed.
      case 'current_timezone':
        return stringSql(this.settings.timeZone);
      case 'convert_timezone':
        return `${name}(${[stringSql(this.settings.timeZone), ...args].slice(-3).join(', ')})`;
      case '[]':
        return `(${first})[${rest[0]}]`;
      case 'in':
        return `(${first} IN (${rest.join(', ')}))`;
      case 'between':
        return `(${first} BETWEEN ${rest.join(' AND ')})`;
      case 'arrays_zip':
        // Its fields are named after its arguments, whose names are others here.
        return castSql(`arrays_zip(${args.join(', ')})`, result.type);
      default:
        return `${/^\w+$/.test(name) ? name : backticked(name)}(${args.join(', ')})`;
    }
  }

  /** The operations that steps and the grammar build without naming a function. */
  private operation({ operation, args: given, type, options }: Call): string {
    const args = this.parts(given);
    const [first] = args;
    switch (operation) {
      case 'cast':
        return conversionSql(first, given[0].type, type, options as CastOptions, this.settings.ansi);
      case 'field':
      case 'element-fields':
        return fieldSql(first, given[0].type, options as number);
      case 'struct':
        return structSql((type as StructType).fields, args);
      case 'case':
        return caseSql(args);
      case 'isnull':
        return `(${first} IS ${(options as { wanted: boolean }).wanted ? '' : 'NOT '}NULL)`;
      case 'junction':
        return `(${args.join((options as { decisive: boolean }).decisive ? ' OR ' : ' AND ')})`;
      case 'plain-zeros':
        // Spark does this to the keys of groups by itself.
        return first;
      case 'from_json':
        return `from_json(${first}, ${stringSql(typeSql(type, backticked))})`;
      case 'to_json of elements':
        return `transform(${first}, item -> to_json(item))`;
      default:
        throw unsupported(`The operation ${operation} in Spark SQL`);
    }
  }
}
