// Puts the operators that expressions wait for under the projection that holds them.
import { type Deferred, deferredIn, inputsOf, resultsOf, type WindowCall } from '../../sql/expressions/deferred.js';
import type { Expression } from '../../sql/expressions/expression.js';
import { identities } from '../../sql/expressions/identity.js';
import { FlintheadError } from '../../types/errors.js';
import type { Plan } from './plan.js';

/** Calls over one window share a sort, unless one must wait for another operator. */
function byWindow(calls: readonly WindowCall[]): Map<Deferred, WindowCall[]> {
  const identify = identities();
  const groups = new Map<string, WindowCall[]>();
  return new Map(
    calls.map((call) => {
      const { partition, order } = call.over;
      const waits = deferredIn(inputsOf(call)).some((maker) => maker.kind !== 'aggregate');
      const name = JSON.stringify([
        waits && call.result.id,
        partition.map(identify),
        order.map((key) => ({ ...key, expression: identify(key.expression) })),
      ]);
      const group = groups.get(name) ?? [];
      groups.set(name, group);
      group.push(call);
      return [call, group];
    }),
  );
}

function addOperators(first: Plan, makers: readonly Deferred[], place: string): Plan {
  const windows = byWindow(makers.filter((maker) => maker.kind === 'window'));
  return makers.reduce((input: Plan, maker): Plan => {
    const shared = { input, place, schema: input.schema };
    switch (maker.kind) {
      case 'generator':
        return { ...shared, operator: 'explode', generation: maker };
      case 'alias':
        return { ...shared, operator: 'project', computed: [{ ...maker, id: maker.result.id }] };
      case 'window': {
        const calls = windows.get(maker) ?? [];
        return calls[0] === maker ? { ...shared, operator: 'window', over: maker.over, calls } : input;
      }
      case 'aggregate':
        throw new FlintheadError(
          'MISSING_GROUP_BY',
          `${maker.name} gives one value for many rows. Add OVER () to repeat it on each, or use the step GroupBy.`,
        );
    }
  }, first);
}

export function withDeferred(input: Plan, expressions: readonly Expression[], place: string): Plan {
  const present = new Set(input.schema.map(({ id }) => id));
  const isPending = (maker: Deferred): boolean => !present.has(resultsOf(maker)[0].id);
  const all = deferredIn(expressions, isPending);
  // As in Spark, windows see the rows that generators make.
  const generators = all.filter((maker) => maker.kind === 'generator');
  const early = new Set([...generators, ...deferredIn(generators.flatMap(inputsOf), isPending)]);
  const phases = [all.filter((maker) => early.has(maker)), all.filter((maker) => !early.has(maker))];
  return phases.reduce((plan, makers) => addOperators(plan, makers, place), input);
}

export function refuseDeferred(expression: Expression, where: string): void {
  const maker = deferredIn([expression]).at(-1);
  if (!maker) return;
  throw new FlintheadError(
    maker.kind === 'aggregate' ? 'INVALID_WHERE_CONDITION' : 'UNSUPPORTED_EXPR_FOR_OPERATOR',
    `${maker.name} cannot stand in ${where}. Make a column of it in an earlier step.`,
  );
}
