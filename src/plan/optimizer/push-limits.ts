// Moves limits below projections, and tells scans of them. Rows past a limit are then not computed on, so they can
// neither fail nor be reported.
import type { Plan } from '../logical/plan.js';
import { rewriteDown } from '../logical/traverse.js';

export function pushLimits(root: Plan): Promise<Plan> {
  return rewriteDown(root, (plan) => {
    if (plan.operator !== 'limit') return plan;
    const { input, count } = plan;
    if (input.operator === 'project')
      return { ...input, input: { ...plan, input: input.input, schema: input.input.schema } };
    return input.operator === 'scan' ? { ...plan, input: { ...input, limit: count } } : plan;
  });
}
