// Rewrites a plan so that it does less work. No rule changes the rows, their order, the warnings or the errors.
import type { Plan } from '../logical/plan.js';
import { chooseBuildSides } from './choose-build-sides.js';
import { foldConstants } from './fold-constants.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import { useTopN } from './top-n.js';

/** In the order in which they run. Columns are pruned twice, since a filter that has moved leaves some unneeded. */
const RULES = [pushLimits, useTopN, foldConstants, pruneColumns, pushFilters, pruneColumns, chooseBuildSides];

export async function optimize(plan: Plan): Promise<Plan> {
  for (const rule of RULES) plan = await rule(plan);
  return plan;
}
