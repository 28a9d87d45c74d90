// Puts the operators that expressions wait for under the projection that holds them.
import { type Deferred, deferredIn, inputsOf, resultsOf } from '../sql/deferred.js';
import type { Expression } from '../sql/expression.js';
import { FlintheadError } from '../types/errors.js';
import type { Plan } from './plan.js';

function operatorFor(input: Plan, maker: Deferred, place: string): Plan {
  const shared = { input, place, schema: input.schema };
  switch (maker.kind) {
    case 'generator':
      return { ...shared, operator: 'explode', generation: maker };
    case 'alias':
      return { ...shared, operator: 'project', computed: [{ ...maker, id: maker.result.id }] };
    default:
      throw new FlintheadError('MISSING_GROUP_BY', `${maker.name} is an aggregate.`);
  }
}

export function withDeferred(input: Plan, expressions: readonly Expression[], place: string): Plan {
  const present = new Set(input.schema.map(({ id }) => id));
  const isPending = (maker: Deferred): boolean => !present.has(resultsOf(maker)[0].id);
  const all = deferredIn(expressions, isPending);
  // As in Spark, windows see the rows that generators make.
  const generators = all.filter((maker) => maker.kind === 'generator');
  const early = new Set([...generators, ...deferredIn(generators.flatMap(inputsOf), isPending)]);
  const ordered = [...all.filter((maker) => early.has(maker)), ...all.filter((maker) => !early.has(maker))];
  return ordered.reduce((plan, maker) => operatorFor(plan, maker, place), input);
}

export function refuseDeferred(expression: Expression, where: string): void {
  const maker = deferredIn([expression]).at(-1);
  if (!maker) return;
  throw new FlintheadError(
    maker.kind === 'aggregate' ? 'INVALID_WHERE_CONDITION' : 'UNSUPPORTED_EXPR_FOR_OPERATOR',
    `${maker.name} cannot stand in ${where}. Make a column of it in an earlier step.`,
  );
}
