// What all operators have in common: their inputs and their expressions.
import { callInputs, sortExpressions } from '../../sql/expressions/deferred.js';
import { type ColumnId, type Expression, reference, ROW_NUMBER } from '../../sql/expressions/expression.js';
import type { KeyPair, Plan } from './plan.js';

export function childrenOf(plan: Plan): readonly Plan[] {
  if (plan.operator === 'union') return plan.inputs;
  return plan.operator === 'scan' ? [] : 'table' in plan ? [plan.input, plan.table] : [plan.input];
}

/** The plan with what `rewrite` makes of each child. Awaiting keeps the stack shallow, however many steps there are. */
export async function mapChildren(plan: Plan, rewrite: (child: Plan, index: number) => Promise<Plan>): Promise<Plan> {
  await Promise.resolve();
  const children: Plan[] = [];
  for (const child of childrenOf(plan)) children.push(await rewrite(child, children.length));
  if (plan.operator === 'scan') return plan;
  if (plan.operator === 'union') return { ...plan, inputs: children };
  return 'table' in plan ? { ...plan, input: children[0], table: children[1] } : { ...plan, input: children[0] };
}

/** Applies a rule to every operator, parents first. */
export function rewriteDown(plan: Plan, rule: (plan: Plan) => Plan): Promise<Plan> {
  return mapChildren(rule(plan), (child) => rewriteDown(child, rule));
}

/** Every operator, each before its children. */
export function operatorsOf(plan: Plan): Plan[] {
  const all = [plan];
  for (const each of all) all.push(...childrenOf(each));
  return all;
}

export const inputKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.input);
export const tableKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.table);

/** What an operator works out on the rows of each child. */
export function expressionsOf(plan: Plan): (readonly Expression[])[] {
  switch (plan.operator) {
    case 'scan':
    case 'union':
    case 'limit':
    case 'number-rows':
      return [];
    case 'project':
      return [plan.computed.map(({ expression }) => expression)];
    case 'filter':
      return [plan.discards ? [plan.condition, plan.discards.sample] : [plan.condition]];
    case 'explode':
      return [[plan.generation.lists]];
    case 'lookup':
      return [plan.args.map(reference)];
    case 'sort':
      return [sortExpressions(plan.keys)];
    case 'one-per-key':
      return [plan.greatest ? [...plan.keys, plan.greatest] : plan.keys];
    case 'timeline':
      return [[...plan.keys, plan.time]];
    case 'aggregate':
      return [[...plan.keys, ...plan.calls.flatMap(callInputs)]];
    case 'window':
      return [[...plan.over.partition, ...sortExpressions(plan.over.order), ...plan.calls.flatMap(callInputs)]];
    case 'join':
    case 'upsert':
      return [inputKeys(plan.keys), tableKeys(plan.keys)];
    case 'semi-join':
      return [inputKeys, tableKeys].map((side) => side([...plan.keys, ...plan.alsoEqual]));
  }
}

/** The columns that an operator makes itself. */
export function resultIds(plan: Plan): ColumnId[] {
  switch (plan.operator) {
    case 'project':
      return plan.computed.map(({ id }) => id);
    case 'explode':
      return plan.generation.columns.map(({ id }) => id);
    case 'aggregate':
    case 'window':
      return plan.calls.map(({ result }) => result.id);
    case 'lookup':
      return [plan.result];
    case 'timeline':
      return [plan.next];
    case 'number-rows':
      return [ROW_NUMBER];
    default:
      return [];
  }
}
