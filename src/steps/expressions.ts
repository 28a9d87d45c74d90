import type { Plan } from '../plan/plan.js';
import type { Expression } from '../sql/expression.js';
import { compile } from '../sql/resolve.js';
import { forColumn } from './columns.js';
import type { StepContext } from './step.js';

/** Resolves the expressions of some new columns, each against the input alone. */
export function compileColumns(
  input: Plan,
  sources: readonly (readonly [name: string, source: string])[],
  context: StepContext,
): { plan: Plan; expressions: Expression[] } {
  return {
    plan: input,
    expressions: sources.map(([name, source]) =>
      forColumn(name, context, () => compile(source, input.schema, context)),
    ),
  };
}
