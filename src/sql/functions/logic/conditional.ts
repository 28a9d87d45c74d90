import type { Column } from '../../../columns/column.js';
import { and, andNot, constantFlags, not, or, trueFlags, validFlags } from '../../../columns/flags.js';
import { choose, fillNullRows, interleave, type Placement } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { allRows, flaggedRows, gather, type Rows } from '../../../columns/select.js';
import { valueAt } from '../../../columns/values.js';
import { BOOLEAN, DOUBLE, FLOAT, INT, STRING, typeName, VOID } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { type Batch, SubBatch } from '../../expressions/batch.js';
import { evaluate, evaluateRows, evaluateWhere } from '../../expressions/evaluate.js';
import { type Expression, literal, type Settings } from '../../expressions/expression.js';
import { operation } from '../../expressions/operation.js';
import {
  coerce,
  mismatch,
  requireCondition,
  requireOrderable,
  unify,
  widerTypeWithoutText,
} from '../../signatures/coercion.js';
import { type Binding, coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { compared, isNotNull } from './comparison.js';

/** Once fewer than one row in this many is open, gathering them costs less than testing all. */
const NARROWING = 4;

/** The rows that no branch has taken yet, and the values of those that one has. */
class Branches {
  private readonly placements: Placement[] = [];
  private readonly length: number;
  /** The open rows are flagged within `batch`, which holds the rows `origins` of the whole. */
  private origins: Rows;
  private count: number;
  open: Column;

  constructor(public batch: Batch) {
    this.length = this.count = batch.length;
    this.origins = allRows(batch.length);
    this.open = constantFlags(true, batch.length);
  }

  get isDone(): boolean {
    return this.count === 0;
  }

  /** Decides the open rows that `flags` names, with values for just those rows of the batch. */
  take(flags: Column, valuesOf: (rows: Rows) => Column): void {
    const rows = flaggedRows(and(this.open, flags));
    if (rows.length === 0) return;
    this.placements.push({ values: valuesOf(rows), rows: gather(this.origins, rows) });
    this.open = andNot(this.open, flags);
    this.count -= rows.length;
    if (this.isDone || this.count * NARROWING > this.batch.length) return;
    const left = flaggedRows(this.open);
    [this.batch, this.origins, this.open] = [
      new SubBatch(this.batch, left),
      gather(this.origins, left),
      constantFlags(true, left.length),
    ];
  }

  finish(otherwise: Expression): Column {
    this.take(this.open, (rows) => evaluateRows(otherwise, this.batch, rows));
    return interleave(this.placements, this.length);
  }
}

/** The arguments are conditions and results in turn, and last the result for all other rows. */
const caseWhen = operation('case', {
  control({ args }, batch) {
    const branches = new Branches(batch);
    for (let index = 0; index + 1 < args.length && !branches.isDone; index += 2) {
      const taken = trueFlags(evaluateWhere(args[index], branches.batch, branches.open));
      branches.take(taken, (rows) => evaluateRows(args[index + 1], branches.batch, rows));
    }
    return branches.finish(args[args.length - 1]);
  },
});

const firstValid = operation('coalesce', {
  control({ args: [first, ...rest] }, batch) {
    let result = evaluate(first, batch);
    for (const next of rest) {
      const rows = result.validity ? flaggedRows(not(validFlags(result))) : undefined;
      if (!rows?.length) break;
      result = fillNullRows(result, rows, evaluateRows(next, batch, rows));
    }
    return result;
  },
});

/** Conditions and results in turn, and perhaps a last result for all other rows. */
export function conditional(args: readonly Expression[], settings: Settings): Expression {
  const complete = args.length % 2 ? args : [...args, literal(null, VOID)];
  const isResult = (index: number): boolean => index % 2 === 1 || index === complete.length - 1;
  const results = unify(
    complete.filter((_, index) => isResult(index)),
    settings,
    'The results of the branches',
  );
  return caseWhen(
    results[0].type,
    complete.map((arg, index) => (isResult(index) ? results[index >> 1] : requireCondition(arg, settings))),
    undefined,
  );
}

export function coalesce(given: readonly Expression[], settings: Settings): Expression {
  const args = unify(given, settings, 'The values to coalesce');
  return firstValid(args[0].type, args, undefined);
}

function nullIf(value: Expression, other: Expression, settings: Settings): Expression {
  return conditional([compared('=', value, other, settings), literal(null, value.type), value], settings);
}

/** Nulls are passed over; of equals, the first stays. */
const extreme = operation<{ greatest: boolean }>('extreme', {
  handlesNulls: true,
  run: (args, { type, options }) =>
    args.reduce((best, next) => {
      const beats = options.greatest ? compare('less', best, next, type) : compare('less', next, best, type);
      return choose(and(validFlags(next), or(beats, not(validFlags(best)))), next, best);
    }),
});

function bindExtreme(given: readonly Expression[], binding: Binding): Expression {
  const args = unify(given, binding, `The arguments of ${binding.name}`, widerTypeWithoutText);
  requireOrderable(args[0].type);
  return extreme(args[0].type, args, { greatest: binding.name === 'greatest' });
}

function bindNanvl(given: readonly Expression[], binding: Binding): Expression {
  const [value, other] = unify(
    coerceAll(
      [given[0], given[1].type.kind === 'void' ? literal(null, given[0].type) : given[1]],
      [[DOUBLE, FLOAT]],
      binding,
    ),
    binding,
    'The arguments of nanvl',
  );
  return conditional([compared('=', value, literal(NaN, value.type), binding), other, value], binding);
}

function bindCase(args: readonly Expression[], binding: Binding): Expression {
  if (args.slice(0, -1).some((arg, index) => index % 2 === 0 && arg.type.kind === 'void'))
    throw mismatch('The condition after WHEN is a NULL without a type. Cast it to boolean.');
  return conditional(args, binding);
}

function caseLabel(args: readonly string[]): string {
  const parts = args.map((arg, index) => `${index % 2 ? 'THEN' : index === args.length - 1 ? 'ELSE' : 'WHEN'} ${arg}`);
  return `CASE ${parts.join(' ')} END`;
}

const raiseError = simple({
  names: ['raise_error'],
  parameters: [STRING],
  returns: VOID,
  throws: true,
  handlesNulls: true,
  run([messages]) {
    throw new FlintheadError('USER_RAISED_EXCEPTION', (valueAt(messages, STRING, 0) as string | null) ?? 'null');
  },
});

function bindAssertion([condition, message]: readonly Expression[], binding: Binding): Expression {
  const failure = raiseError.bind([message ?? literal('The condition of assert_true is not true.', STRING)], binding);
  return conditional([coerce(condition, BOOLEAN, binding, 'The condition'), literal(null, VOID), failure], binding);
}

export const CONDITIONAL_FUNCTIONS: readonly SqlFunction[] = [
  { names: ['case', 'when'], arity: [2, Infinity], label: caseLabel, bind: bindCase },
  { names: ['if'], arity: [3, 3], label: (args) => `(IF(${args.join(', ')}))`, bind: conditional },
  { names: ['coalesce'], arity: [1, Infinity], bind: coalesce },
  { names: ['nvl', 'ifnull'], arity: [2, 2], bind: coalesce },
  {
    names: ['nvl2'],
    arity: [3, 3],
    bind: ([test, ...results], binding) => conditional([isNotNull(test), ...results], binding),
  },
  { names: ['nullif'], arity: [2, 2], bind: ([value, other], binding) => nullIf(value, other, binding) },
  { names: ['nullifzero'], arity: [1, 1], bind: ([value], binding) => nullIf(value, literal(0, INT), binding) },
  { names: ['zeroifnull'], arity: [1, 1], bind: ([value], binding) => coalesce([value, literal(0, INT)], binding) },
  { names: ['nanvl'], arity: [2, 2], bind: bindNanvl },
  { names: ['greatest', 'least'], arity: [2, Infinity], bind: bindExtreme },
  { names: ['typeof'], arity: [1, 1], bind: ([value]) => literal(typeName(value.type), STRING) },
  { names: ['assert_true'], arity: [1, 2], bind: bindAssertion },
  raiseError,
];
