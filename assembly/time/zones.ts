// Shifts between UTC and a zone. Time is cut into spans of about a year, and TypeScript describes
// the spans that a column touches; src/sql/time/zones.ts has the same constants.
import { at, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';
import { DAYS_PER_ERA, MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar';

const SPAN_BITS: i64 = 25;
/** No zone changed before 1800, and from 2100 all repeat with the calendar, every 400 years. */
const FIRST_SECOND: i64 = -5_364_662_400;
const REPEATS_FROM: i64 = 4_102_444_800;
const ERA: i64 = DAYS_PER_ERA * SECONDS_PER_DAY;
const SPAN_COUNT = i32((REPEATS_FROM + ERA - FIRST_SECOND) >> SPAN_BITS) + 1;

/**
 * Seconds after FIRST_SECOND of a time at which the zone's rules are the same.
 * @inline
 */
function foldedSeconds(micros: i64): i64 {
  let seconds = floorDivide(micros, MICROS_PER_SECOND);
  if (seconds >= REPEATS_FROM + ERA) seconds = REPEATS_FROM + ((seconds - REPEATS_FROM) % ERA);
  return max(seconds - FIRST_SECOND, 0);
}

/** A flag for each span, set if a row lies in it. */
export function touchedSpans(timestamps: Column): Column {
  const touched = Column.of<u8>(SPAN_COUNT);
  fillOver(touched.values, 0, SPAN_COUNT);
  for (let row = 0; row < timestamps.length; row++) {
    if (timestamps.isValid(row)) touched.set<u8>(i32(foldedSeconds(timestamps.get<i64>(row)) >> SPAN_BITS), 1);
  }
  return touched;
}

/**
 * `spans` holds, for each touched span, the address of pairs of 32-bit numbers: an offset in seconds,
 * and the second within the span at which it ends. `direction` is 1 to add it and -1 to take it away.
 */
export function shiftByZone(timestamps: Column, spans: usize, direction: i32): Column {
  const shifted = Column.of<i64>(timestamps.length);
  for (let row = 0; row < timestamps.length; row++) {
    if (!timestamps.isValid(row)) continue;
    const micros = timestamps.get<i64>(row);
    const seconds = foldedSeconds(micros);
    const within = i32(seconds & ((1 << SPAN_BITS) - 1));
    let period = at<usize>(spans, i32(seconds >> SPAN_BITS));
    while (within >= load<i32>(period, 4)) period += 8;
    shifted.set<i64>(row, micros + i64(load<i32>(period) * direction) * MICROS_PER_SECOND);
  }
  return shifted;
}

/** Row by row, the first of two instants if it shows the wanted time on the wall, and else the second. */
export function instantsShowing(wanted: Column, first: Column, shownByFirst: Column, second: Column): Column {
  const instants = Column.of<i64>(wanted.length);
  for (let row = 0; row < wanted.length; row++) {
    const shows = shownByFirst.get<i64>(row) == wanted.get<i64>(row);
    instants.set<i64>(row, select<i64>(first.get<i64>(row), second.get<i64>(row), shows));
  }
  return instants;
}
