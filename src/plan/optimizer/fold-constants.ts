// Works out the constants that a filter compares with. A cast such as that of '2024-01-31' to a date could fail as far
// as its type tells, which would keep the filter from moving.
import { constantValue, isConstant, mayFail } from '../../sql/expressions/evaluate.js';
import { type Expression, literal, withArgs } from '../../sql/expressions/expression.js';
import { unlessFailing } from '../../sql/expressions/failures.js';
import type { Plan } from '../logical/plan.js';
import { rewriteDown } from '../logical/traverse.js';

const LOGIC = ['junction', 'not', 'compare'];

function folded(expression: Expression): Expression {
  if (expression.kind !== 'call' || !mayFail(expression)) return expression;
  if (isConstant(expression)) {
    const value = unlessFailing(() => constantValue(expression));
    return value === undefined ? expression : literal(value, expression.type);
  }
  return LOGIC.includes(expression.operation) ? withArgs(expression, fold) : expression;
}

const results = new WeakMap<Expression, Expression>();

function fold(expression: Expression): Expression {
  const result = results.get(expression) ?? folded(expression);
  results.set(expression, result);
  return result;
}

export function foldConstants(root: Plan): Promise<Plan> {
  return rewriteDown(root, (plan) =>
    plan.operator === 'filter' ? { ...plan, condition: fold(plan.condition) } : plan,
  );
}
