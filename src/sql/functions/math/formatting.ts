// What `format_number` and `format_string` share.
import { type Column, fixedColumn, nullColumn } from '../../../columns/column.js';
import { interleave } from '../../../columns/interleave.js';
import { expand, gather } from '../../../columns/select.js';
import { fromValues, toValues, valueAt } from '../../../columns/values.js';
import { allocateInts } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { type DataType, STRING } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';

/** Formats together the rows that have the same format. A null format gives null. */
export function byFormat(
  formats: Column,
  args: readonly Column[],
  format: (text: string, args: readonly Column[], length: number) => Column,
): Column {
  const { length } = formats;
  const apply = (text: Value, columns: readonly Column[], count: number): Column =>
    text === null ? nullColumn(STRING, count) : format(text as string, columns, count);
  if (formats.constant) return apply(valueAt(formats, STRING, 0), args, length);
  const groups = new Map<Value, number[]>();
  toValues(formats, STRING).forEach((text, row) => groups.get(text)?.push(row) ?? groups.set(text, [row]));
  const placements = Array.from(groups, ([text, numbers]) => {
    const rows = fixedColumn(numbers.length, 4, allocateInts(numbers));
    return {
      values: apply(
        text,
        args.map((arg) => gather(arg, rows)),
        rows.length,
      ),
      rows,
    };
  });
  return interleave(placements, length);
}

/** Writes the values that are not null, one by one in JavaScript. */
export function writeEach<T extends Value>(column: Column, type: DataType, write: (value: T) => string): Column {
  return fromValues(
    toValues(column, type).map((value) => (value === null ? null : write(value as T))),
    STRING,
  );
}

export function asDoubles(floats: Column): Column {
  if (floats.width === 8) return floats;
  const stored = expand(floats);
  return { ...kernels.resizeFloats(stored), validity: stored.validity };
}

/** Puts a comma before every `size` digits from the end. */
export function groupDigits(digits: string, size: number): string {
  return Array.from(digits, (digit, index) =>
    index && (digits.length - index) % size === 0 ? `,${digit}` : digit,
  ).join('');
}
