// Moves the terms of filters towards the scans, and tells each scan of those that reach it. A term moves only past
// work that cannot fail or warn, since that work then sees fewer rows. Columns must have been pruned.
import { dependsOnRows, mayFail } from '../../sql/expressions/evaluate.js';
import { type Expression, referencedIds, renamed } from '../../sql/expressions/expression.js';
import { allOf } from '../../sql/functions/logic/logic.js';
import type { Plan } from '../logical/plan.js';
import { childrenOf, expressionsOf, mapChildren, operatorsOf } from '../logical/traverse.js';
import { conjunctsOf } from '../pruning.js';

/** One term of a filter, on its way down. */
interface Term {
  readonly condition: Expression;
  readonly place: string;
}

const isQuiet = (expression: Expression): boolean => !mayFail(expression) && !dependsOnRows(expression);

const hasEffects = (plan: Plan): boolean =>
  (plan.operator === 'filter' && plan.discards !== undefined) ||
  plan.operator === 'number-rows' ||
  !expressionsOf(plan).flat().every(isQuiet);

/** The operators at or under which something can fail or warn. A column may be computed far above its projection. */
function withEffects(root: Plan): Set<Plan> {
  const found = new Set<Plan>();
  for (const plan of operatorsOf(root).reverse())
    if (hasEffects(plan) || childrenOf(plan).some((child) => found.has(child))) found.add(plan);
  return found;
}

/** Whether filtering a child's rows is the same as filtering the operator's. */
function commutes(plan: Plan, index: number): boolean {
  switch (plan.operator) {
    case 'project':
    case 'filter':
    case 'explode':
    case 'union':
      return true;
    case 'sort':
      return plan.limit === undefined;
    case 'semi-join':
      return index === 0;
    case 'join':
      return plan.how === 'inner' || plan.how === (index === 0 ? 'left' : 'right');
    default:
      return false;
  }
}

const conjunction = (terms: readonly Term[]): Expression =>
  terms.length === 1 ? terms[0].condition : allOf(terms.map(({ condition }) => condition));

/** One filter for each step that the terms come from. */
function filtered(plan: Plan, terms: readonly Term[]): Plan {
  return [...new Set(terms.map(({ place }) => place))].reduce((input: Plan, place): Plan => {
    const condition = conjunction(terms.filter((term) => term.place === place));
    return { operator: 'filter', input, place, condition, schema: input.schema };
  }, plan);
}

function termsFor(plan: Plan, child: Plan, terms: readonly Term[]): Map<Term, Term> {
  if (plan.operator === 'union') {
    const ids = new Map(plan.schema.map(({ id }, position) => [id, child.schema[position].id]));
    return new Map(terms.map((term) => [term, { ...term, condition: renamed(term.condition, ids) }]));
  }
  const available = new Set(terms.length ? child.schema.map(({ id }) => id) : []);
  const fitting = terms.filter(({ condition }) => referencedIds([condition]).every((id) => available.has(id)));
  return new Map(fitting.map((term) => [term, term]));
}

export function pushFilters(root: Plan): Promise<Plan> {
  const effects = withEffects(root);

  async function push(plan: Plan, terms: readonly Term[]): Promise<Plan> {
    if (plan.operator === 'scan') return filtered(terms.length ? { ...plan, filter: conjunction(terms) } : plan, terms);
    if (plan.operator === 'filter' && !hasEffects(plan) && (terms.length === 0 || !effects.has(plan))) {
      const { input, place, schema } = plan;
      const all = [...conjunctsOf(plan.condition).map((condition) => ({ condition, place })), ...terms];
      return mapChildren({ operator: 'project', input, place, computed: [], schema }, (child) => push(child, all));
    }
    const moved = new Set<Term>();
    const isOpen = (child: Plan, index: number): boolean =>
      commutes(plan, index) &&
      (plan.operator === 'union' ? !effects.has(plan) : !hasEffects(plan) && !effects.has(child));
    const pushed = await mapChildren(plan, (child, index) => {
      const entering = termsFor(plan, child, terms.length && isOpen(child, index) ? terms : []);
      for (const term of entering.keys()) moved.add(term);
      return push(child, [...entering.values()]);
    });
    return filtered(
      pushed,
      terms.filter((term) => !moved.has(term)),
    );
  }

  return push(root, []);
}
