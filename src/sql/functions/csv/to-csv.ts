import type { Column } from '../../../columns/column.js';
import { bytesAt, intsAt } from '../../../memory/pages.js';
import { expand } from '../../../columns/select.js';
import { fromValues, toValues } from '../../../columns/values.js';
import {
  BINARY,
  childTypes,
  containsType,
  type DataType,
  isDatetime,
  isInterval,
  isNested,
  STRING,
  type StructType,
  typeName,
} from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { hexText } from '../../../types/value.js';
import { castColumn } from '../../casts/cast.js';
import { mismatch } from '../../signatures/coercion.js';
import type { SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { formatWithPattern } from '../../time/with-pattern.js';
import { type CsvOptions, csvOptions, REFUSED_OPTIONS, trimmed } from './options.js';
import { patternOf } from './values.js';

type Texts = readonly (string | null)[];

const DEFAULT_PATTERNS: Readonly<Record<string, string>> = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
};

/** A part of a nested value after its comma or arrow. A null that is spelled as nothing gets no space either. */
const spaced = (text: string | null, { nullValue }: CsvOptions): string =>
  text === null && !nullValue ? '' : ` ${text ?? nullValue}`;

/** Spark puts a space before the first part too, if that is null. */
function listed(items: Texts, options: CsvOptions): string {
  return items.map((item, index) => (index || item === null ? spaced(item, options) : item)).join(',');
}

function nestedTexts(column: Column, type: DataType, options: CsvOptions): string[] {
  const { length, children } = column;
  const parts = (parent: Column, of: DataType): Texts[] =>
    childTypes(of).map((child, index) => textsOf(parent.children[index], child, options));
  if (type.kind === 'struct') {
    const fields = parts(column, type);
    return Array.from(
      { length },
      (_, row) =>
        `{${listed(
          fields.map((field) => field[row]),
          options,
        )}}`,
    );
  }
  const [first, values] = type.kind === 'map' ? parts(children[0], childTypes(type)[0]) : parts(column, type);
  const items = values ? first.map((key, index) => `${key} ->${spaced(values[index], options)}`) : first;
  const offsets = intsAt(column.offsets, length + 1);
  return Array.from({ length }, (_, row) => {
    const body = listed(items.slice(offsets[row], offsets[row + 1]), options);
    return values ? `{${body}}` : `[${body}]`;
  });
}

function textsOf(given: Column, type: DataType, options: CsvOptions): Texts {
  const column = expand(given);
  const { timeZone, now } = options.formats;
  if (isNested(type)) {
    const validity = column.validity ? bytesAt(column.validity, column.length) : undefined;
    return nestedTexts(column, type, options).map((text, row) => (validity?.[row] === 0 ? null : text));
  }
  if (type.kind === 'binary')
    return toValues(column, BINARY).map(
      (bytes) => bytes && `[${hexText(bytes as Uint8Array).replace(/..(?!$)/g, '$& ')}]`,
    ) as Texts;
  const text = isDatetime(type)
    ? formatWithPattern(column, type, patternOf(type, options) ?? DEFAULT_PATTERNS[type.kind], timeZone)
    : castColumn(column, type, STRING, { mode: 'legacy', byName: false, reported: false, timeZone, now });
  return toValues(text, STRING) as Texts;
}

function fieldText(value: string | null, isFirst: boolean, options: CsvOptions): string {
  const { delimiter, quote, escape, comment, quotesAll, escapesQuotes, nullValue, emptyValue = '""' } = options;
  const text = value === null ? nullValue : trimmed(value, options);
  if (value !== null && text === '') return quotesAll && emptyValue !== '""' ? quote + emptyValue + quote : emptyValue;
  // Spark decides on quotes before it trims the end.
  const checked = trimmed(value ?? text, { ...options, trimsEnd: false });
  const needsQuotes =
    quotesAll ||
    checked.includes(delimiter) ||
    /[\r\n]/.test(checked) ||
    (escapesQuotes ? text.includes(quote) : text.startsWith(quote)) ||
    (isFirst && (value ?? text).startsWith(comment || '#'));
  if (!needsQuotes) return text;
  return (
    quote +
    Array.from(text, (character) =>
      character === quote || character === escape ? escape + character : character,
    ).join('') +
    quote
  );
}

const writeLines = operation<CsvOptions>('to_csv', {
  scripted: true,
  run([given], { args, options }): Column {
    const struct = expand(given);
    const fields = (args[0].type as StructType).fields.map(({ type }, index) =>
      textsOf(struct.children[index], type, options),
    );
    const lineOf = (_: unknown, row: number): string | null =>
      fields.map((texts, index) => fieldText(texts[row], index === 0, options)).join(options.delimiter) || null;
    return fromValues(Array.from({ length: struct.length }, lineOf), STRING);
  },
});

export const TO_CSV: SqlFunction = {
  names: ['to_csv'],
  arity: [1, 2],
  scripted: true,
  label: ([value]) => `to_csv(${value})`,
  differences: `${REFUSED_OPTIONS} So are intervals, and an empty quote or escape. A struct of one null field gives null, where Spark fails.`,
  bind([value, map], binding) {
    if (value.type.kind !== 'struct') throw mismatch(`to_csv takes a struct, not ${typeName(value.type)}.`);
    if (containsType(value.type, isInterval)) throw unsupported('An interval in to_csv');
    const options = csvOptions(map, binding);
    if (!options.quote || !options.escape) throw unsupported('An empty quote or escape in to_csv');
    return writeLines(STRING, [value], options);
  },
};
