// A sort under a limit keeps only the first rows as it goes.
import type { Plan } from '../logical/plan.js';
import { rewriteDown } from '../logical/traverse.js';

export function useTopN(root: Plan): Promise<Plan> {
  return rewriteDown(root, (plan) =>
    plan.operator === 'limit' && plan.input.operator === 'sort' && plan.count > 0
      ? { ...plan.input, limit: plan.count }
      : plan,
  );
}
