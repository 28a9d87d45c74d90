// A field's text as a value. Spark's CSV reader uses Java's parsers, which take less than a cast does.
import type { Column } from '../../../columns/column.js';
import { fromValues } from '../../../columns/values.js';
import { type DataType, isFloating, isIntegral, STRING } from '../../../types/data-type.js';
import { castColumn } from '../../casts/cast.js';
import { trimBlanks } from '../../casts/from-text.js';
import { parseWithPattern } from '../../time/with-pattern.js';
import type { CsvOptions } from './options.js';

const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

export function patternOf({ kind }: DataType, { formats }: CsvOptions): string | undefined {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz' ? formats[kind] : undefined;
}

/** Text for a cast to read, or null where the cast would be more lenient than Spark's reader is. */
function forCast(text: string, type: DataType, options: CsvOptions): string | null {
  if (isIntegral(type)) return /^[+-]?\d+$/.test(text) ? text : null;
  if (isFloating(type)) {
    const bare = trimBlanks(text);
    const word = NOT_FINITE[options.notFinite.indexOf(text)];
    return word ?? (/^[+-]?[in]/i.test(bare) && !/^[+-]?(?:NaN|Infinity)$/.test(bare) ? null : text);
  }
  switch (type.kind) {
    case 'boolean':
      return /^(?:true|false)$/i.test(text) ? text : null;
    case 'decimal':
      return trimBlanks(text) === text ? text.replaceAll(',', '') : null;
    case 'timestamp_ntz':
      return /:\d\d?:\d\d?(?:\.\d*)?[^\d.]/.test(trimBlanks(text)) ? null : text;
    default:
      return text;
  }
}

/** Null where the text is, and where it is not of the type. */
export function readValues(texts: readonly (string | null)[], type: DataType, options: CsvOptions): Column {
  const { timeZone, now } = options.formats;
  const pattern = patternOf(type, options);
  if (pattern !== undefined)
    return parseWithPattern(fromValues(texts, STRING), type, pattern, timeZone, {
      refusesZones: type.kind === 'timestamp_ntz',
      nullsOverflow: true,
    });
  const prepared = fromValues(
    texts.map((text) => (text === null ? null : forCast(text, type, options))),
    STRING,
  );
  return castColumn(prepared, STRING, type, { mode: 'try', byName: false, reported: false, timeZone, now });
}
