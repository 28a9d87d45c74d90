// Spark's `selectExpr`.
import { type Output, project } from '../plan/build.js';
import type { Plan } from '../plan/plan.js';
import { columnLabel } from '../sql/labels.js';
import { parseSelection } from '../sql/parser.js';
import { Resolver } from '../sql/resolve.js';
import { FlintheadError } from '../types/errors.js';
import { findNamed } from '../types/names.js';
import type { StepContext } from './step.js';

function outputsOf(source: string, input: Plan, context: StepContext): readonly Output[] {
  const node = parseSelection(source);
  const resolver = new Resolver(source, input.schema, context);
  if (node.kind === 'star') return node.parent ? resolver.expandStar(node) : input.schema;
  const operand = node.kind === 'alias' ? node.operand : node;
  const passed =
    operand.kind === 'name' ? resolver.pointingAt(operand, () => findNamed(input.schema, operand.name)) : undefined;
  const output = passed ?? { expression: resolver.resolve(operand) };
  if (node.kind === 'alias' && node.names.length > 1)
    throw new FlintheadError('MULTI_ALIAS_WITHOUT_GENERATOR', `Only a generator takes several names: ${source}`);
  return [{ ...output, name: columnLabel(node) }];
}

export function selectExpressions(input: Plan, sources: readonly string[], context: StepContext): Plan {
  return project(
    input,
    sources.flatMap((source) => outputsOf(source, input, context)),
    context.place,
  );
}
