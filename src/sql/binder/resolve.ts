// From syntax to a typed expression: names become columns, and calls are bound by their functions.
import { containsType, type DataType, STRING, typeName } from '../../types/data-type.js';
import { didYouMean, FlintheadError, quoteName, unsupported } from '../../types/errors.js';
import { findNamed, unknownColumn } from '../../types/names.js';
import { errorAt } from '../../types/tokens.js';
import { explicitCast } from '../casts/cast.js';
import { mismatch } from '../signatures/coercion.js';
import { generatedColumns } from '../expressions/deferred.js';
import { constantValue } from '../expressions/evaluate.js';
import { except } from './except.js';
import {
  type Expression,
  type Lambda,
  literal,
  type NamedColumn,
  newColumnId,
  reference,
  type Settings,
} from '../expressions/expression.js';
import { type Binding, checkArity, type Signature } from '../signatures/function.js';
import { fieldAt, fieldNamed } from '../functions/collections/access.js';
import { FUNCTIONS } from '../functions/index.js';
import { GENERATOR_NAMED } from '../functions/generators.js';
import { ownName } from './labels.js';
import { parseExpression } from '../parser/parser.js';
import { spelled, spelledCall } from '../expressions/spelling.js';
import { bindAggregate, checkClauses } from './aggregates.js';
import type { AggregateFunction } from '../aggregates/definition.js';
import { AGGREGATE_NAMED } from '../aggregates/index.js';
import type { CallNode, LambdaNode, NameNode, StarNode, Syntax, TypedTextNode } from '../parser/syntax.js';

export interface NamedExpression {
  readonly name: string;
  readonly expression: Expression;
}

/** The items of a select list so far that have an alias, by that in lower case. */
export type Aliases = Map<string, readonly Expression[]>;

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

function noScalarFunction(name: string): FlintheadError {
  if (GENERATOR_NAMED.has(name))
    return new FlintheadError(
      'UNSUPPORTED_GENERATOR',
      `${name} makes rows, so it cannot stand inside an expression. Give it a column of its own first.`,
    );
  const known = [...FUNCTIONS.keys(), ...GENERATOR_NAMED.keys(), ...AGGREGATE_NAMED.keys()].filter((key) =>
    /^\w/.test(key),
  );
  return new FlintheadError('UNRESOLVED_ROUTINE', `There is no function ${quoteName(name)}.${didYouMean(name, known)}`);
}

export class Resolver {
  /** Syntax may share nodes, such as the subject of a CASE, and then so does the result. */
  private readonly resolved = new Map<Syntax, Expression>();

  constructor(
    private readonly source: string,
    private readonly columns: readonly NamedColumn[],
    private readonly settings: Settings,
    private readonly aliases: Aliases = new Map(),
    /** The parameters of the lambdas around, the innermost first. */
    private readonly parameters: readonly (readonly NamedColumn[])[] = [],
  ) {}

  resolve(node: Syntax): Expression {
    const expression = this.resolved.get(node) ?? this.pointingAt(node, () => this.resolveNode(node));
    this.resolved.set(node, expression);
    return expression;
  }

  /** The columns of a generator's call; undefined for any other node. */
  generate(node: Syntax): NamedExpression[] | undefined {
    const generator = node.kind === 'call' ? GENERATOR_NAMED.get(node.name) : undefined;
    if (!generator || node.kind !== 'call') return undefined;
    return this.pointingAt(node, () => {
      if (node.clauses) checkClauses(node.name, node.clauses);
      const { args, binding } = this.arguments(node, generator);
      return generatedColumns(generator.bind(args as Expression[], binding));
    });
  }

  expandStar(star: StarNode): NamedExpression[] {
    return this.pointingAt(star, () => except(this.starColumns(star), star.except ?? []));
  }

  private starColumns(star: StarNode): NamedExpression[] {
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
    // A word such as 'today' means another day in a query that runs later.
    return /\d/.test(text) ? literal(value, type) : spelled(literal(value, type), 'cast', [literal(text, STRING)]);
  }

  private name({ name, position }: NameNode): Expression {
    for (const scope of [...this.parameters, this.columns]) {
      const column = findNamed(scope, name);
      if (column) return computable(column);
    }
    const aliased = this.aliases.get(name.toLowerCase());
    if (aliased?.length === 1) return aliased[0];
    if (aliased)
      throw new FlintheadError(
        'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
        `Several items are called ${quoteName(name)}. Rename one.`,
      );
    if (BARE_CALLS.includes(name.toLowerCase()))
      return this.call({ kind: 'call', name: name.toLowerCase(), args: [], position });
    throw unknownColumn(name, [...this.parameters.flat(), ...this.columns]);
  }

  private lambda({ parameters: names, body }: LambdaNode): Lambda {
    if (new Set(names.map((name) => name.toLowerCase())).size < names.length)
      throw new FlintheadError(
        'INVALID_LAMBDA_FUNCTION_CALL',
        "Two of a lambda's parameters have one name. Rename one.",
      );
    const bind: Lambda['bind'] = (types: readonly DataType[]) => {
      const parameters = names.map((name, index) => ({ name, type: types[index], id: -newColumnId() }));
      const inner = new Resolver(this.source, this.columns, this.settings, this.aliases, [
        parameters,
        ...this.parameters,
      ]);
      const result = inner.resolve(body);
      spelled(lambda, '->', [...parameters.map(reference), result]);
      return { parameters: parameters.map(({ id }) => id), body: result };
    };
    const lambda: Lambda = { kind: 'lambda', parameterCount: names.length, bind };
    return lambda;
  }

  private arguments(
    { name, args: nodes }: CallNode,
    definition: Signature,
  ): { args: (Expression | Lambda)[]; binding: Binding } {
    const takesLambdas = 'bindLambdas' in definition;
    const args = nodes.flatMap((node): { name: string | undefined; expression: Expression | Lambda }[] => {
      if (node.kind === 'star')
        return this.expandStar(node).map((column) =>
          column.expression.kind === 'column' ? this.namedColumn(column.name, node) : column,
        );
      return [
        {
          name: ownName(node),
          expression: node.kind === 'lambda' && takesLambdas ? this.lambda(node) : this.resolve(node),
        },
      ];
    });
    checkArity(definition, name, args.length);
    const binding = { ...this.settings, name, argumentNames: args.map((arg) => arg.name) };
    return { args: args.map((arg) => arg.expression), binding };
  }

  private aggregate(node: CallNode, definition: AggregateFunction): Expression {
    const { name, clauses = {} } = node;
    checkClauses(name, clauses, definition);
    const { args, binding } = this.arguments(node, definition);
    const parameters = new Set(this.parameters.flat().map(({ id }) => id));
    const result = bindAggregate(definition, args as Expression[], clauses, {
      resolve: (part) => this.resolve(part),
      binding,
      parameters,
    });
    return spelled(result, name, args);
  }

  private call(node: CallNode): Expression {
    const aggregate = AGGREGATE_NAMED.get(node.name);
    if (aggregate) return this.aggregate(node, aggregate);
    const definition = FUNCTIONS.get(node.name);
    if (!definition) throw noScalarFunction(node.name);
    if (node.clauses) checkClauses(node.name, node.clauses);
    const { args, binding } = this.arguments(node, definition);
    const result =
      'bindLambdas' in definition
        ? definition.bindLambdas(args, binding)
        : definition.bind(args as Expression[], binding);
    return spelledCall(result, node.name, args);
  }

  private namedColumn(name: string, { position }: Syntax): NamedExpression {
    return { name, expression: this.name({ kind: 'name', name, position }) };
  }
}

/** Parses and resolves one expression. It may be a generator of one column, or hold window functions. */
export function compile(source: string, columns: readonly NamedColumn[], settings: Settings): Expression {
  const [resolver, node] = [new Resolver(source, columns, settings), parseExpression(source)];
  const generated = resolver.generate(node);
  if (!generated) return resolver.resolve(node);
  if (generated.length === 1) return generated[0].expression;
  const message = `This gives ${generated.length} columns, where one is wanted. Use SelectColumnsWithExpressions.`;
  throw errorAt('UDTF_ALIAS_NUMBER_MISMATCH', message, source, node.position);
}

/** Calls a function by its name, for steps that build expressions in code. */
export function callFunction(name: string, args: readonly Expression[], settings: Settings): Expression {
  const definition = FUNCTIONS.get(name);
  if (!definition || !('bind' in definition)) throw new Error(`There is no scalar function ${name}.`);
  return spelledCall(definition.bind(args, { ...settings, name, argumentNames: [] }), name, args);
}
