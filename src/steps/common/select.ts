// Spark's `selectExpr`.
import { aggregate, hasAggregates } from '../../plan/logical/aggregate.js';
import { expressionOf, type Output, project } from '../../plan/logical/build.js';
import type { Plan } from '../../plan/logical/plan.js';
import { columnLabel } from '../../sql/binder/labels.js';
import { type Aliases, type NamedExpression, Resolver } from '../../sql/binder/resolve.js';
import { defer, deferredIn, makerOf, newReference } from '../../sql/expressions/deferred.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { parseSelection } from '../../sql/parser/parser.js';
import type { Syntax } from '../../sql/parser/syntax.js';
import { FlintheadError } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import type { StepContext } from './step.js';

function namedAs(columns: readonly NamedExpression[], node: Syntax): readonly NamedExpression[] {
  if (node.kind !== 'alias') return columns;
  if (node.names.length === columns.length)
    return columns.map((column, index) => ({ ...column, name: node.names[index] }));
  const names = columns.map((column) => column.name).join(', ');
  throw new FlintheadError(
    'UDTF_ALIAS_NUMBER_MISMATCH',
    `This gives the columns (${names}), but AS names (${node.names.join(', ')}). Give one name for each.`,
  );
}

function outputsOf(node: Syntax, input: Plan, resolver: Resolver): readonly Output[] {
  if (node.kind === 'star') return node.parent || node.except ? resolver.expandStar(node) : input.schema;
  const operand = node.kind === 'alias' ? node.operand : node;
  const generated = resolver.generate(operand);
  if (generated) return namedAs(generated, node);
  if (node.kind === 'alias' && node.names.length > 1)
    throw new FlintheadError('MULTI_ALIAS_WITHOUT_GENERATOR', 'Only a generator takes several names.');
  const passed = operand.kind === 'name' ? findNamed(input.schema, operand.name) : undefined;
  return [{ ...(passed ?? { expression: resolver.resolve(operand) }), name: columnLabel(node) }];
}

/** Lets later items of the list name this one, and gives what they will get. */
function declareAlias(output: Output, aliases: Aliases): Expression {
  const { name } = output;
  const expression = expressionOf(output);
  const result = newReference(expression.type);
  const known = expression.kind === 'column' ? expression : defer(result, { kind: 'alias', name, result, expression });
  aliases.set(name.toLowerCase(), [...(aliases.get(name.toLowerCase()) ?? []), known]);
  return known;
}

/** Spark's names leave much out, so two different expressions may get one. The later then ends in `_2`, `_3` and so on. */
function numbered(output: Output, source: string, spellings: Map<string, Set<string>>): Output {
  const earlier = spellings.get(output.name) ?? new Set();
  const isTwin = earlier.size > 0 && !earlier.has(source);
  spellings.set(output.name, earlier.add(source));
  return isTwin ? { ...output, name: `${output.name}_${earlier.size}` } : output;
}

export function selectList(input: Plan, sources: readonly string[], context: StepContext, aliases: Aliases): Output[] {
  const declared = new Map<Output, Expression>();
  const spellings = new Map<string, Set<string>>();
  const all = sources.flatMap((source) => {
    const node = parseSelection(source);
    const resolver = new Resolver(source, input.schema, context, aliases);
    const resolved = resolver.pointingAt(node, () => outputsOf(node, input, resolver));
    const outputs =
      node.kind === 'call' && resolved.length === 1 ? [numbered(resolved[0], source, spellings)] : resolved;
    if (node.kind === 'alias') for (const output of outputs) declared.set(output, declareAlias(output, aliases));
    return outputs;
  });
  // An item that others name is worked out once, before them.
  const named = new Set(deferredIn(all.map(expressionOf)).filter((maker) => maker.kind === 'alias'));
  return all.map((output) => {
    const expression = declared.get(output);
    const maker = expression && makerOf(expression);
    return expression && maker?.kind === 'alias' && named.has(maker) ? { name: output.name, expression } : output;
  });
}

export function selectExpressions(input: Plan, sources: readonly string[], context: StepContext): Plan {
  const outputs = selectList(input, sources, context, new Map());
  return hasAggregates(outputs)
    ? aggregate(input, [], [], outputs, context.place)
    : project(input, outputs, context.place);
}
