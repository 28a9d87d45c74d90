// AND, OR and NOT, in SQL's three values.
import type { Column } from '../../../columns/column.js';
import { and, andNot, anyFlag, constantFlags, flagsOf, not, or, validFlags } from '../../../columns/flags.js';
import { BOOLEAN } from '../../../types/data-type.js';
import { evaluateWhere } from '../../expressions/evaluate.js';
import type { Expression } from '../../expressions/expression.js';
import { coerceAll, infixLabel, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

/** `decisive` is the value that decides a row: false for AND, true for OR. Later terms cannot fail on decided rows. */
const junction = operation<{ decisive: boolean }>('junction', {
  control({ args, options: { decisive } }, batch) {
    let open = constantFlags(true, batch.length);
    let unknown: Column | undefined;
    for (const term of args) {
      const values = evaluateWhere(term, batch, open);
      open = decisive || values.validity ? andNot(open, flagsOf(decisive, values)) : and(open, values);
      if (values.validity) unknown = or(unknown ?? constantFlags(false, batch.length), not(validFlags(values)));
      if (!anyFlag(open)) break;
    }
    return { ...(decisive ? not(open) : open), validity: unknown ? or(not(open), not(unknown)).values : 0 };
  },
});

const negation = operation('not', { run: ([values]) => not(values) });

export const allOf = (terms: readonly Expression[]): Expression => junction(BOOLEAN, terms, { decisive: false });
export const anyOf = (terms: readonly Expression[]): Expression => junction(BOOLEAN, terms, { decisive: true });
export const negate = (term: Expression): Expression => negation(BOOLEAN, [term], undefined);

export const LOGIC_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['and'],
    arity: [1, Infinity],
    label: infixLabel,
    bind: (args, binding) => allOf(coerceAll(args, [BOOLEAN], binding)),
  },
  {
    names: ['or'],
    arity: [1, Infinity],
    label: infixLabel,
    bind: (args, binding) => anyOf(coerceAll(args, [BOOLEAN], binding)),
  },
  {
    names: ['not'],
    arity: [1, 1],
    label: ([arg]) => `(NOT ${arg})`,
    bind: (args, binding) => negate(coerceAll(args, [BOOLEAN], binding)[0]),
  },
];
