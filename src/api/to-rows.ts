// Arrow tables as plain objects, with no digit lost.
import * as arrow from 'apache-arrow';
import { Type } from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import { unshared } from '../storage/memory.js';
import { childFields } from '../types/arrow.js';
import { decimalText } from '../types/value.js';

/** One row, by column name. */
export type Row = Record<string, unknown>;
type Reader = (row: number) => unknown;

const DAYS_PER_CYCLE = 146_097;
const MILLIS_PER_DAY = 86_400_000;

/** The calendar repeats every 400 years, which brings any day within the reach of Date. */
function dayText(days: number): string {
  const cycles = Math.floor(days / DAYS_PER_CYCLE);
  const date = new Date((days - cycles * DAYS_PER_CYCLE) * MILLIS_PER_DAY);
  const year = date.getUTCFullYear() + 400 * cycles;
  const yearText =
    year >= 0 && year <= 9999
      ? String(year).padStart(4, '0')
      : (year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0');
  return yearText + date.toISOString().slice(4, 10);
}

function timestampReader({ type, values }: Data): Reader {
  const { unit, timezone } = type as arrow.Timestamp;
  const perSecond = 1000n ** BigInt(unit);
  const perDay = 86_400n * perSecond;
  return (row) => {
    const ticks = (values as BigInt64Array)[row];
    const time = ((ticks % perDay) + perDay) % perDay;
    const clock = new Date(Number(time / perSecond) * 1000).toISOString().slice(11, 19);
    const fraction = `.${String(time % perSecond).padStart(3 * unit, '0')}`
      .replace(/(?:000)+$/, '')
      .replace(/^\.0?$/, '');
    return `${dayText(Number((ticks - time) / perDay))}T${clock}${fraction}${timezone ? 'Z' : ''}`;
  };
}

function decimalReader({ type, values, stride }: Data): Reader {
  const { scale } = type as arrow.Decimal;
  return (row) => {
    const words = (values as Uint32Array).subarray(row * stride, (row + 1) * stride);
    const units = BigInt.asIntN(
      32 * stride,
      words.reduceRight((total, word) => (total << 32n) | BigInt(word), 0n),
    );
    return scale < 0 ? String(units * 10n ** BigInt(-scale)) : decimalText(units, scale);
  };
}

function listReader(data: Data): (row: number) => unknown[] {
  const element = readerOf(data.children[0] as Data);
  const offsets = data.valueOffsets as Int32Array | BigInt64Array | undefined;
  const start = (row: number): number => (offsets ? Number(offsets[row]) : row * data.stride);
  return (row) => Array.from({ length: start(row + 1) - start(row) }, (_, index) => element(start(row) + index));
}

function structReader({ type, children }: Data): (row: number) => Row {
  const fields = childFields(type).map(({ name }, index) => [name, readerOf(children[index] as Data)] as const);
  return (row) => Object.fromEntries(fields.map(([name, read]) => [name, read(row)]));
}

function dictionaryReader({ dictionary, values }: Data): Reader {
  const pieces = (dictionary?.data ?? []) as Data[];
  const readers = pieces.map(readerOf);
  return (row) => {
    let [piece, index] = [0, Number((values as Int32Array)[row])];
    while (index >= pieces[piece].length) index -= pieces[piece++].length;
    return readers[piece](index);
  };
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function valueReader(data: Data): Reader {
  switch (data.typeId) {
    case Type.Utf8: {
      // Arrow's own reader drops a byte-order mark at the start of a value.
      const offsets = data.valueOffsets as Int32Array;
      return (row) => decoder.decode(unshared((data.values as Uint8Array).subarray(offsets[row], offsets[row + 1])));
    }
    case Type.Decimal:
      return decimalReader(data);
    case Type.Timestamp:
      return timestampReader(data);
    case Type.Date: {
      const perDay = (data.type as arrow.Date_).unit === arrow.DateUnit.DAY ? 1 : MILLIS_PER_DAY;
      return (row) => dayText(Math.floor(Number((data.values as Int32Array)[row]) / perDay));
    }
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return listReader(data);
    case Type.Map: {
      const entries = listReader(data);
      return (row) => new Map(entries(row).map((entry) => Object.values(entry as Row) as [unknown, unknown]));
    }
    case Type.Struct:
      return structReader(data);
    case Type.Dictionary:
      return dictionaryReader(data);
    default: {
      const vector = new arrow.Vector([data]);
      return (row) => vector.get(row);
    }
  }
}

export function readerOf(data: Data): Reader {
  if (data.typeId === Type.Null) return () => null;
  const read = valueReader(data);
  return data.nullCount ? (row) => (data.getValid(row) ? read(row) : null) : read;
}

/**
 * A table's rows as plain objects. A bigint is a BigInt. A decimal is its text, and a date or
 * timestamp its ISO 8601 text, since a number or a Date would lose digits. A map is a Map.
 */
export function toRows(table: arrow.Table): Row[] {
  return table.batches.flatMap(({ data, numRows }) => {
    const read = structReader(data as Data);
    return Array.from({ length: numRows }, (_, row) => read(row));
  });
}
