// Puts a screen before the operators of a step that may turn values to null.
import type { Plan } from '../plan/logical/plan.js';
import { anyPart, type Expression } from '../sql/expressions/expression.js';
import { type CastFailurePolicy, screen } from '../sql/expressions/screen.js';
import { containsType } from '../types/data-type.js';

const mayLoseValues = anyPart((part) => part.kind === 'call' && part.onFailure === 'report');

/** `before` is the step's input. A rejected row shows its values as they were there. */
export function screened(step: Plan, before: Plan, policy: CastFailurePolicy): Plan {
  const originals = before.schema.filter(({ type }) => !containsType(type, (part) => part.kind === 'opaque'));
  const follows = (plan: Plan): boolean =>
    plan === before || ((plan.operator === 'project' || plan.operator === 'filter') && follows(plan.input));

  function rewrite(plan: Plan): Plan {
    if (plan === before) return plan;
    if ('inputs' in plan) return { ...plan, inputs: plan.inputs.map(rewrite) };
    if (!('input' in plan)) return plan;
    const input = rewrite(plan.input);
    const made: readonly { name?: string; expression: Expression }[] =
      plan.operator === 'project' ? plan.computed : plan.operator === 'filter' ? [{ expression: plan.condition }] : [];
    const checked = made.filter(({ expression }) => mayLoseValues(expression));
    if (checked.length === 0) return { ...plan, input };
    const shown = policy === 'fail' ? [] : follows(plan) ? originals : input.schema;
    const { place } = plan;
    return {
      ...plan,
      input: {
        operator: 'filter',
        input,
        place,
        condition: screen(checked, shown, policy, place),
        schema: input.schema,
      },
    };
  }
  return policy === 'null' ? step : rewrite(step);
}
