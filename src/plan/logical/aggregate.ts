import { deferredIn, inputsOf, makerOf, resultsOf } from '../../sql/expressions/deferred.js';
import { type Expression, ROW_NUMBER } from '../../sql/expressions/expression.js';
import { identities } from '../../sql/expressions/identity.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { expressionOf, type Output, project } from './build.js';
import type { Plan } from './plan.js';

/** Outside aggregates, outputs may only be built from what is the same throughout a group. */
function requireGrouped(input: Plan, outputs: readonly Expression[], grouped: readonly Expression[]): void {
  const identify = identities();
  const allowed = new Set(grouped.map(identify));
  const parts = new Set(outputs);
  for (const part of parts) {
    const maker = makerOf(part);
    if (maker?.kind === 'aggregate' || allowed.has(identify(part))) continue;
    for (const inner of maker ? inputsOf(maker) : part.kind === 'call' ? part.args : []) parts.add(inner);
    if (maker || part.kind !== 'column' || part.id < 0 || part.id === ROW_NUMBER) continue;
    const name = quoteName(input.schema.find(({ id }) => id === part.id)?.name ?? '');
    throw new FlintheadError(
      grouped.length ? 'MISSING_AGGREGATION' : 'MISSING_GROUP_BY',
      `${name} has many values where there is one row of the result. Put it in an aggregate such as first, or group by it with GroupBy.`,
    );
  }
}

export const hasAggregates = (outputs: readonly Output[]): boolean =>
  deferredIn(outputs.map(expressionOf)).some((maker) => maker.kind === 'aggregate');

/** `keys` are columns of the input, and `written` the expressions that they came from. */
export function aggregate(
  input: Plan,
  keys: readonly Expression[],
  written: readonly Expression[],
  outputs: readonly Output[],
  place: string,
): Plan {
  const expressions = outputs.map(expressionOf);
  requireGrouped(input, expressions, [...keys, ...written]);
  const calls = deferredIn(expressions).filter((maker) => maker.kind === 'aggregate');
  const schema = [
    ...input.schema,
    ...calls.flatMap(resultsOf).map(({ id, name, type }) => ({ id, name: `${name}(…)`, type })),
  ];
  return project({ operator: 'aggregate', input, place, keys, calls, schema }, outputs, place);
}
