// The form of `sequence` for dates and timestamps. Element i is the start plus i times the step.
import type { Column } from '../../../columns/column.js';
import { and, andNot, constantFlags } from '../../../columns/flags.js';
import { choose } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { elementOwners, gather, keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import {
  arrayOf,
  BIGINT,
  type DataType,
  DAY_TIME_INTERVAL,
  INT,
  isDatetime,
  isInterval,
  typeName,
} from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import type { Expression } from '../../expressions/expression.js';
import { mismatch, unify } from '../../signatures/coercion.js';
import type { Binding } from '../../signatures/function.js';
import { nullWith, plus, quotient, remainder, resized, scaled, times } from '../../time/checked.js';
import { addCalendar, datesOf, type IntervalColumns, midnightsOf, splitIntervals, zoneFor } from '../../time/shifts.js';
import { requireZone, toLocal, toUtc, type Zone } from '../../time/zones.js';
import { showCall, timeOperation } from './operations.js';

const SHORTEST_MONTH = 28n * UNIT_SIZES.day;

const isZero = (column: Column): Column =>
  compare('equal', resized(column, 8), constantOf(0n, BIGINT, column.length), BIGINT);

function splitSteps(steps: Column, type: DataType): IntervalColumns {
  if (type.kind === 'calendar_interval') return splitIntervals(steps);
  const none = constantOf(0, INT, steps.length);
  if (type.kind === 'year_month_interval') return { months: steps, days: none, micros: resized(none, 8) };
  return { months: none, days: resized(quotient(steps, UNIT_SIZES.day), 4), micros: remainder(steps, UNIT_SIZES.day) };
}

function dailySteps(starts: Column, stops: Column, type: DataType): Column {
  const [back, forth] = [-1n, 1n].map((sign) => constantOf(sign * UNIT_SIZES.day, DAY_TIME_INTERVAL, starts.length));
  return choose(compare('less', stops, starts, type), back, forth);
}

function timestampSequences(starts: Column, stops: Column, steps: IntervalColumns, zone: Zone): Column {
  const roughSteps = plus(plus(scaled(steps.months, SHORTEST_MONTH), midnightsOf(steps.days)), steps.micros);
  const counts = nullWith(kernels.mostSteps(starts, stops, roughSteps), starts, stops, roughSteps);
  const [zero, one] = [0n, 1n].map((value) => constantOf(value, BIGINT, starts.length));
  const lists = kernels.integerSequences(zero, counts, one);
  const owners = elementOwners(lists);
  const [months, days, micros] = [steps.months, steps.days, steps.micros].map((part) =>
    times(gather(part, owners), resized(lists.children[0], part.width)),
  );
  const candidates = addCalendar(gather(starts, owners), { months, days, micros }, zone);
  return kernels.cutAtStops({ ...lists, children: [candidates] }, stops, roughSteps);
}

/** Whole days are counted as dates. Other steps go from midnight, and must have a day or a month. */
function dateSequences(starts: Column, stops: Column, steps: IntervalColumns, zone: Zone): Column {
  const hasNoMonths = isZero(steps.months);
  const isTooShort = and(hasNoMonths, isZero(steps.days));
  const isByDays = andNot(and(hasNoMonths, isZero(steps.micros)), isTooShort);
  const byDays = kernels.integerSequences(keepWhere(starts, isByDays), stops, steps.days);
  const isOther = andNot(andNot(constantFlags(true, starts.length), isByDays), isTooShort);
  const [first, last] = [keepWhere(starts, isOther), stops].map((dates) => toUtc(midnightsOf(dates), zone));
  const lists = timestampSequences(first, last, steps, zone);
  return choose(isByDays, byDays, { ...lists, children: [datesOf(toLocal(lists.children[0], zone))] });
}

const sequenceCall = timeOperation('datetime-sequence', {
  run([starts, stops, given], { args, options }) {
    const [{ type }] = args;
    const steps = splitSteps(given ?? dailySteps(starts, stops, type), args.at(2)?.type ?? DAY_TIME_INTERVAL);
    if (type.kind === 'date') return dateSequences(starts, stops, steps, requireZone(options.timeZone));
    return timestampSequences(starts, stops, steps, zoneFor(type, options.timeZone));
  },
  failure: (values, call) =>
    new FlintheadError(
      'ILLEGAL_SEQUENCE_BOUNDARIES',
      `${showCall(values, call)} never reaches its stop. The step must lead towards it, and between dates be a day or more.`,
    ),
});

export function bindDatetimeSequence([start, stop, ...steps]: readonly Expression[], binding: Binding): Expression {
  const ends = unify([start, stop], binding, 'The start and the stop of sequence');
  const [{ type }] = ends;
  if (isDatetime(type) && steps.every((step) => isInterval(step.type)))
    return sequenceCall(arrayOf(type), [...ends, ...steps], binding);
  const given = [start, stop, ...steps].map((arg) => typeName(arg.type)).join(', ');
  throw mismatch(`sequence takes two dates or timestamps and an interval, but is given ${given}.`);
}
