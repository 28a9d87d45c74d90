// Time zones as Java names them, with their rules taken from Intl a span at a time. The spans are
// those of assembly/time/zones.ts.
import { Arithmetic } from '../../../assembly/math/kinds.js';
import { allocate, allocateInts } from '../../memory/arena.js';
import { asConstant, type Column, storedRows } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import { flaggedRows } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { BIGINT } from '../../types/data-type.js';
import { abridge, FlintheadError } from '../../types/errors.js';

const SPAN = 2 ** 25;
const FIRST_SECOND = -5_364_662_400;
const REPEATS_FROM = 4_102_444_800;
const DAY = 86_400;
const ERA = 146_097 * DAY;
/** No zone has changed and changed back sooner than this. */
const PROBE_STEP = 3 * DAY;
const NEVER = 2 ** 31 - 1;

/** Offsets in seconds, each followed by the second within the span at which it ends. */
type Periods = readonly number[];
interface Span {
  readonly byUtc: Periods;
  readonly byLocal: Periods;
}

export interface Zone {
  /** In seconds, for a zone that never changes. */
  readonly fixedOffset?: number;
  span(index: number): Span;
}

function fixedZone(fixedOffset: number): Zone {
  const periods = [fixedOffset, NEVER];
  return { fixedOffset, span: () => ({ byUtc: periods, byLocal: periods }) };
}

/** Java's forms of an offset, and the one-digit hours and minutes that Spark adds. */
function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])(\d\d?)(?::(\d\d?)|:(\d\d):(\d\d))?$/.exec(text)?.filter((part) => part !== undefined) ??
    /^([+-])(\d\d)(\d\d)(\d\d)?$/.exec(text) ??
    [];
  const total = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (!(total <= 18 * 3600) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return sign === '-' ? 0 - total : total;
}

function findSpan(offsetAt: (seconds: number) => number, index: number): Span {
  const start = FIRST_SECOND + index * SPAN;
  const [byUtc, byLocal]: number[][] = [[], []];
  let known = start - DAY;
  let offset = offsetAt(known);
  while (known < start + SPAN + DAY) {
    let changed = known + PROBE_STEP;
    if (offsetAt(changed) !== offset) {
      while (changed - known > 1) {
        const middle = Math.floor((known + changed) / 2);
        if (offsetAt(middle) === offset) known = middle;
        else changed = middle;
      }
      const next = offsetAt(changed);
      byUtc.push(offset, changed - start);
      // Java reads a local time in a gap or an overlap with the earlier offset.
      byLocal.push(offset, changed - start + Math.max(offset, next));
      offset = next;
    }
    known = changed;
  }
  return { byUtc: [...byUtc, offset, NEVER], byLocal: [...byLocal, offset, NEVER] };
}

function regionZone(timeZone: string): Zone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset', year: 'numeric' });
  } catch {
    return undefined;
  }
  // Intl ignores case, and Java does not.
  const canonical = format.resolvedOptions().timeZone;
  if (/^[a-z]/.test(timeZone) || (canonical !== timeZone && canonical.toLowerCase() === timeZone.toLowerCase()))
    return undefined;
  const offsetAt = (seconds: number): number => {
    const [, sign, hours = 0, minutes = 0, rest = 0] =
      /GMT(?:(.)(\d+):(\d+):?(\d+)?)?$/.exec(format.format(seconds * 1000)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(rest)) + 0;
  };
  const spans: (Span | undefined)[] = [];
  return { span: (index) => (spans[index] ??= findSpan(offsetAt, index)) };
}

/** Of Java's three-letter names, these are fixed offsets; Intl knows the rest. */
const SHORT_NAMES = new Map([
  ['Z', 0],
  ['EST', -5 * 3600],
  ['MST', -7 * 3600],
  ['HST', -10 * 3600],
]);

function createZone(name: string): Zone | undefined {
  const [, offsetText] = /^(?:UTC|GMT|UT|(?=[+-]))([+-].*)?$/.exec(name) ?? [null, null];
  if (offsetText === null) return SHORT_NAMES.has(name) ? fixedZone(SHORT_NAMES.get(name) ?? 0) : regionZone(name);
  const offset = offsetText === undefined ? 0 : parseOffset(offsetText);
  return offset === undefined ? undefined : fixedZone(offset);
}

const MAX_REMEMBERED = 2000;
const zones = new Map<string, Zone | undefined>();

export function findZone(name: string): Zone | undefined {
  if (!zones.has(name)) {
    if (zones.size >= MAX_REMEMBERED) zones.clear();
    zones.set(name, createZone(name));
  }
  return zones.get(name);
}

export function requireZone(name: string): Zone {
  const zone = findZone(name);
  if (zone) return zone;
  throw new FlintheadError(
    'INVALID_TIMEZONE',
    `There is no time zone '${abridge(name)}'. Give a name such as Europe/Paris, or an offset such as +01:00.`,
  );
}

function shiftColumn(timestamps: Column, zone: Zone, by: keyof Span): Column {
  if (zone.fixedOffset === 0) return timestamps;
  if (timestamps.constant) return asConstant(shiftColumn(storedRows(timestamps), zone, by), timestamps.length);
  const direction = by === 'byUtc' ? 1 : -1;
  if (zone.fixedOffset) {
    const offset = constantOf(BigInt(direction * zone.fixedOffset * 1e6), BIGINT, timestamps.length);
    return { ...kernels.integerArithmetic(Arithmetic.Add, timestamps, offset, false), validity: timestamps.validity };
  }
  const touched = kernels.touchedSpans(timestamps);
  const indexes = flaggedRows(touched);
  const table = intsAt(allocate(4 * touched.length), touched.length);
  for (const index of intsAt(indexes.values, indexes.length)) table[index] = allocateInts(zone.span(index)[by]);
  return {
    ...kernels.shiftByZone(timestamps, table.byteOffset, direction),
    validity: timestamps.validity,
  };
}

/** Instants as the times on the zone's walls. */
export const toLocal = (timestamps: Column, zone: Zone): Column => shiftColumn(timestamps, zone, 'byUtc');
export const toUtc = (localTimes: Column, zone: Zone): Column => shiftColumn(localTimes, zone, 'byLocal');

export function valueToLocal(micros: bigint, zone: Zone): bigint {
  const seconds = Number(micros / 1_000_000n) - Number(micros % 1_000_000n < 0n);
  const folded = Math.max(
    (seconds < REPEATS_FROM ? seconds : REPEATS_FROM + ((seconds - REPEATS_FROM) % ERA)) - FIRST_SECOND,
    0,
  );
  const periods = zone.span(Math.floor(folded / SPAN)).byUtc;
  let index = 0;
  while (folded % SPAN >= periods[index + 1]) index += 2;
  return micros + BigInt(periods[index] * 1e6);
}

/** The zone's date at an instant, in days since 1970. */
export function localDay(micros: bigint, zone: Zone): number {
  return Math.floor(Number(valueToLocal(micros, zone) / 1000n) / (DAY * 1000));
}
