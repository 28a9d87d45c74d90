import { type Column, fixedColumn } from '../../columns/column.js';
import { choose } from '../../columns/interleave.js';
import { gather, skippingNulls } from '../../columns/select.js';
import { constantOf, finishDeferred, fromValues, placeDeferred, toValues } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { type DataType, type DecimalType, INT, isFloating, STRING, widthOf } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { byDistinctText } from '../time/by-text.js';
import { findZone, localDay, requireZone, toUtc } from '../time/zones.js';
import { parseFloatExactly } from './exact-floats.js';
import type { CastOptions } from './rules.js';

/** Java's `trim`. */
export function trimBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] <= ' ') start++;
  while (end > start && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}

function finishFromText(parsed: Column, type: DataType, text: Column, finish: (texts: string[]) => Value[]): Column {
  return finishDeferred(parsed, type, text, (rows) => finish(toValues(gather(text, rows), STRING) as string[]));
}

/** Every script has its ten digits in a row, from zero. */
function asciiDigit(digit: string): string {
  let value = 0;
  while (/\p{Nd}/u.test(String.fromCharCode(digit.charCodeAt(0) - value - 1))) value++;
  return String(value % 10);
}

function parseDecimals(text: Column, type: DecimalType): Column {
  const parse = (column: Column): Column => kernels.parseDecimals(column, type.precision, type.scale);
  const toAscii = (value: string): string =>
    value.replace(/[^\0-\x7f]/g, (character) => (/\p{Nd}/u.test(character) ? asciiDigit(character) : '?'));
  return finishFromText(parse(text), type, text, (texts) =>
    toValues(parse(fromValues(texts.map(toAscii), STRING)), type),
  );
}

function parseTimestamps(text: Column, type: DataType, { timeZone, now }: CastOptions): Column {
  const zoned = type.kind === 'timestamp';
  const session = requireZone(timeZone);
  const zones = fixedColumn(text.length, 4);
  const parsed = kernels.parseTimestamps(text, zones, localDay(now, session), zoned);
  let { values } = parsed;
  if (zoned && session.fixedOffset !== 0) {
    const unchecked = { ...parsed, validity: 0 };
    const hasNoZone = kernels.compareIntegers(false, zones, constantOf(0, INT, text.length));
    values = choose(hasNoZone, toUtc(unchecked, session), unchecked).values;
  }
  return placeDeferred({ ...parsed, values }, text, (rows) => {
    const rest = constantOf(2 ** 31 - 1, INT, rows.length);
    const names = kernels.substringText(gather(text, rows), gather(zones, rows), rest, true);
    return byDistinctText(names, [gather({ ...parsed, validity: 0 }, rows)], type, (name, [locals]) => {
      const zone = findZone(trimBlanks(name));
      return zone && (zoned ? toUtc(locals, zone) : locals);
    });
  });
}

function parseAll(text: Column, type: DataType, options: CastOptions): Column {
  if (isFloating(type)) {
    const exactly = (value: string): Value => parseFloatExactly(trimBlanks(value), type.kind === 'float');
    return finishFromText(kernels.parseFloats(text, widthOf(type)), type, text, (texts) => texts.map(exactly));
  }
  switch (type.kind) {
    case 'boolean':
      return kernels.parseBooleans(text);
    case 'decimal':
      return parseDecimals(text, type);
    case 'date':
      return kernels.parseDates(text);
    case 'timestamp':
    case 'timestamp_ntz':
      return parseTimestamps(text, type, options);
    default:
      return kernels.parseIntegers(text, widthOf(type), options.mode === 'legacy');
  }
}

export function castFromText(text: Column, type: DataType, options: CastOptions): Column {
  return type.kind === 'binary' ? text : skippingNulls(text, (present) => parseAll(present, type, options));
}
