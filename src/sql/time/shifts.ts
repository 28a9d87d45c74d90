// Moves timestamps along the calendar of a zone, as Java's ZonedDateTime does. What overflows becomes null.
import type { Column } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import type { DataType } from '../../types/data-type.js';
import { UNIT_SIZES } from '../../types/intervals.js';
import { floorQuotient, mapColumn, minus, nullWith, plus, quotient, remainder, scaled } from './checked.js';
import { requireZone, toLocal, toUtc, type Zone } from './zones.js';

/** The zone whose walls show the values of a type. */
export const zoneFor = (type: DataType, timeZone: string): Zone =>
  requireZone(type.kind === 'timestamp' ? timeZone : 'UTC');

export const datesOf = (local: Column): Column => floorQuotient(local, UNIT_SIZES.day, 4);
export const midnightsOf = (dates: Column): Column => scaled(dates, UNIT_SIZES.day);

/** Changes the time on the wall. If the new time occurs twice, the old offset is kept where it can be. */
export function onTheWall(instants: Column, zone: Zone, change: (local: Column) => Column): Column {
  const local = toLocal(instants, zone);
  const changed = change(local);
  const earliest = toUtc(changed, zone);
  if (zone.fixedOffset !== undefined) return earliest;
  const kept = minus(changed, minus(local, instants));
  return nullWith(kernels.instantsShowing(changed, kept, toLocal(kept, zone), earliest), changed);
}

/** For dates, or times on the wall. */
export const plusMonths = (column: Column, months: Column): Column =>
  nullWith(kernels.addMonths(column, months), column, months);

export const addMonths = (instants: Column, months: Column, zone: Zone): Column =>
  onTheWall(instants, zone, (local) => plusMonths(local, months));

export const addDays = (instants: Column, days: Column, zone: Zone): Column =>
  onTheWall(instants, zone, (local) => plus(local, midnightsOf(days)));

/** Whole days move along the wall, and the rest is time that passes. */
export function addDayTime(instants: Column, micros: Column, zone: Zone): Column {
  if (zone.fixedOffset !== undefined) return plus(instants, micros);
  return plus(addDays(instants, quotient(micros, UNIT_SIZES.day), zone), remainder(micros, UNIT_SIZES.day));
}

export interface IntervalColumns {
  readonly months: Column;
  readonly days: Column;
  readonly micros: Column;
}

export function splitIntervals(intervals: Column): IntervalColumns {
  const part = (offset: number, width: number): Column =>
    mapColumn(intervals, (stored) => kernels.intervalParts(stored, offset, width));
  return { micros: part(0, 8), days: part(8, 4), months: part(12, 4) };
}

export function addCalendar(instants: Column, { months, days, micros }: IntervalColumns, zone: Zone): Column {
  return plus(addDays(addMonths(instants, months, zone), days, zone), micros);
}
