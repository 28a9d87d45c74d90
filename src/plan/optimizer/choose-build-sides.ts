// A join builds its hash table from the side that is likely to be smaller.
import type { Plan } from '../logical/plan.js';
import { childrenOf, operatorsOf, rewriteDown } from '../logical/traverse.js';

/** A guess at the share of rows that pass a filter. */
const SELECTIVITY = 0.5;
/** Building a join from its input takes one more pass, so the table must be larger by this much, and not small. */
const MIN_JOIN_RATIO = 4;
const MIN_TABLE_ROWS = 100_000;

/** NaN where nothing is known. */
function estimate(plan: Plan, children: readonly number[]): number {
  switch (plan.operator) {
    case 'scan':
      return plan.provider.statistics.rows ?? NaN;
    case 'filter':
      return children[0] * SELECTIVITY;
    case 'limit':
      return Math.min(children[0] || Infinity, plan.count);
    case 'sort':
      return Math.min(children[0], plan.limit ?? Infinity);
    case 'union':
    case 'upsert':
      return children.reduce((total, rows) => total + rows);
    case 'join':
      return Math.max(...children);
    default:
      return children[0];
  }
}

export function chooseBuildSides(root: Plan): Promise<Plan> {
  const rows = new Map<Plan, number>();
  const childRows = (plan: Plan): number[] => childrenOf(plan).map((child) => rows.get(child) as number);
  for (const plan of operatorsOf(root).reverse()) rows.set(plan, estimate(plan, childRows(plan)));
  return rewriteDown(root, (plan) => {
    const [input, table] = childRows(plan);
    if (plan.operator === 'semi-join') return { ...plan, build: input < table ? 'input' : 'table' };
    if (plan.operator !== 'join') return plan;
    const dropsUnmatched = plan.how === 'inner' || plan.how === 'left';
    return {
      ...plan,
      build: dropsUnmatched && table > Math.max(MIN_JOIN_RATIO * input, MIN_TABLE_ROWS) ? 'input' : 'table',
    };
  });
}
