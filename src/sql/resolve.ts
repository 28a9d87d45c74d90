// From syntax to a typed expression: names become columns, and calls are bound by their functions.
import { containsType, type DataType, STRING, typeName } from '../types/data-type.js';
import { didYouMean, FlintheadError, quoteName, unsupported } from '../types/errors.js';
import { findNamed, unknownColumn } from '../types/names.js';
import { errorAt } from '../types/tokens.js';
import { explicitCast } from './casts/cast.js';
import { mismatch } from './coercion.js';
import { constantValue } from './evaluate.js';
import { type Expression, literal, type NamedColumn, newColumnId, reference, type Settings } from './expression.js';
import { type Binding, checkArity, type Lambda } from './function.js';
import { fieldAt, fieldNamed } from './functions/access.js';
import { FUNCTIONS } from './functions/index.js';
import { ownName } from './labels.js';
import { parseExpression } from './parser.js';
import type { CallNode, LambdaNode, NameNode, StarNode, Syntax, TypedTextNode } from './syntax.js';

export interface NamedExpression {
  readonly name: string;
  readonly expression: Expression;
}

/** Spark lets these be called without parentheses. */
const BARE_CALLS = ['current_date', 'current_timestamp'];
const positioned = new WeakSet<FlintheadError>();

/** A reference to a column that is about to be computed on. */
export function computable(column: NamedColumn): Expression {
  if (!containsType(column.type, (type) => type.kind === 'opaque')) return reference(column);
  throw unsupported(
    `Computing on ${quoteName(column.name)}, of the Arrow type ${typeName(column.type)},`,
    'The column can only be passed on.',
  );
}

export class Resolver {
  /** Syntax may share nodes, such as the subject of a CASE, and then so does the result. */
  private readonly resolved = new Map<Syntax, Expression>();

  constructor(
    private readonly source: string,
    private readonly columns: readonly NamedColumn[],
    private readonly settings: Settings,
    /** The parameters of the lambdas around, the innermost first. */
    private readonly parameters: readonly (readonly NamedColumn[])[] = [],
  ) {}

  resolve(node: Syntax): Expression {
    const expression = this.resolved.get(node) ?? this.pointingAt(node, () => this.resolveNode(node));
    this.resolved.set(node, expression);
    return expression;
  }

  expandStar(star: StarNode): NamedExpression[] {
    if (!star.parent) return this.columns.map((column) => ({ name: column.name, expression: reference(column) }));
    const parent = this.resolve(star.parent);
    return this.pointingAt(star, () => {
      if (parent.type.kind !== 'struct')
        throw mismatch(`Only a struct can be expanded with .*, but this is ${typeName(parent.type)}.`);
      return parent.type.fields.map(({ name }, index) => ({ name, expression: fieldAt(parent, index) }));
    });
  }

  /** Runs `work`, and makes its error show the node's place in the text. */
  pointingAt<T>(node: Syntax, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FlintheadError) || positioned.has(error)) throw error;
      const pointing = errorAt(error.code, error.message, this.source, node.position);
      positioned.add(pointing);
      throw pointing;
    }
  }

  private resolveNode(node: Syntax): Expression {
    switch (node.kind) {
      case 'literal':
        return literal(node.value, node.type);
      case 'typed-text':
        return this.typedText(node);
      case 'name':
        return this.name(node);
      case 'field':
        return fieldNamed(this.resolve(node.parent), node.name, this.settings);
      case 'call':
        return this.call(node);
      case 'cast':
        return explicitCast(this.resolve(node.operand), node.type, this.settings, node.isTry);
      case 'alias':
        return this.resolve(node.operand);
      case 'star':
        throw new FlintheadError(
          'INVALID_USAGE_OF_STAR_OR_REGEX',
          '* stands only in a select list or among the arguments of a function.',
        );
      case 'lambda':
        throw new FlintheadError(
          'INVALID_LAMBDA_FUNCTION_CALL',
          'A lambda stands only in a function that takes one, such as transform.',
        );
    }
  }

  private typedText({ type, text }: TypedTextNode): Expression {
    const value = constantValue(explicitCast(literal(text, STRING), type, this.settings, true));
    if (value === null)
      throw new FlintheadError('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${typeName(type)}.`);
    return literal(value, type);
  }

  private name({ name, position }: NameNode): Expression {
    for (const scope of [...this.parameters, this.columns]) {
      const column = findNamed(scope, name);
      if (column) return computable(column);
    }
    if (BARE_CALLS.includes(name.toLowerCase()))
      return this.call({ kind: 'call', name: name.toLowerCase(), args: [], position });
    throw unknownColumn(name, [...this.parameters.flat(), ...this.columns]);
  }

  private lambda({ parameters: names, body }: LambdaNode): Lambda {
    const bind: Lambda['bind'] = (types: readonly DataType[]) => {
      const parameters = names.map((name, index) => ({ name, type: types[index], id: -newColumnId() }));
      const inner = new Resolver(this.source, this.columns, this.settings, [parameters, ...this.parameters]);
      return { parameters: parameters.map(({ id }) => id), body: inner.resolve(body) };
    };
    return { kind: 'lambda', parameterCount: names.length, bind };
  }

  private call({ name, args: nodes }: CallNode): Expression {
    const definition = FUNCTIONS.get(name);
    if (!definition) {
      throw new FlintheadError(
        'UNRESOLVED_ROUTINE',
        `There is no function ${quoteName(name)}.${didYouMean(
          name,
          [...FUNCTIONS.keys()].filter((key) => /^\w/.test(key)),
        )}`,
      );
    }
    const takesLambdas = 'bindLambdas' in definition;
    const args = nodes.flatMap((node): { name: string | undefined; expression: Expression | Lambda }[] => {
      if (node.kind === 'star')
        return this.expandStar(node).map((column) => (node.parent ? column : this.namedColumn(column.name, node)));
      return [
        {
          name: ownName(node),
          expression: node.kind === 'lambda' && takesLambdas ? this.lambda(node) : this.resolve(node),
        },
      ];
    });
    checkArity(definition, name, args.length);
    const binding: Binding = { ...this.settings, name, argumentNames: args.map((arg) => arg.name) };
    const expressions = args.map((arg) => arg.expression);
    return takesLambdas
      ? definition.bindLambdas(expressions, binding)
      : definition.bind(expressions as Expression[], binding);
  }

  private namedColumn(name: string, { position }: Syntax): NamedExpression {
    return { name, expression: this.name({ kind: 'name', name, position }) };
  }
}

/** Parses and resolves one expression. */
export function compile(source: string, columns: readonly NamedColumn[], settings: Settings): Expression {
  return new Resolver(source, columns, settings).resolve(parseExpression(source));
}

/** Calls a function by its name, for steps that build expressions in code. */
export function callFunction(name: string, args: readonly Expression[], settings: Settings): Expression {
  const definition = FUNCTIONS.get(name);
  if (!definition || !('bind' in definition)) throw new Error(`There is no scalar function ${name}.`);
  return definition.bind(args, { ...settings, name, argumentNames: [] });
}
