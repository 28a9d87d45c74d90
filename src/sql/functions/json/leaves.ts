// Tokens as values that are not nested. A token that does not suit the type gives null.
import { type Column, fixedColumn, nullColumn, storedSize } from '../../../columns/column.js';
import { andNot, validFlags } from '../../../columns/flags.js';
import { fillNulls, interleave } from '../../../columns/interleave.js';
import { flaggedRows, gather, keepWhere } from '../../../columns/select.js';
import { constantOf, fromValues, toValues, valueAt } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import {
  BIGINT,
  BINARY,
  type DataType,
  INT,
  isDatetime,
  isIntegral,
  SMALLINT,
  STRING,
} from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import type { Value } from '../../../types/value.js';
import { castFromText } from '../../casts/from-text.js';
import { parseWithPattern } from '../../time/with-pattern.js';
import { decodeLooseBase64, decodePlainBase64 } from './base64.js';
import { castOptions, patternFor, type TimeFormats } from './options.js';
import { kindFlags, Kinds, sourceTexts, sparkTexts, type Tokens } from './tape.js';

export type LeafReader = (tokens: Tokens, type: DataType) => Column;

const NOT_FINITE = new Map([
  ['NaN', NaN],
  ...['+INF', '+Infinity', 'Infinity'].map((word) => [word, Infinity] as const),
  ...['-INF', '-Infinity'].map((word) => [word, -Infinity] as const),
]);

function mapTexts(text: Column, type: DataType, convert: (text: string) => Value): Column {
  return fromValues(
    (toValues(text, STRING) as (string | null)[]).map((value) => (value === null ? null : convert(value))),
    type,
  );
}

function booleans(tokens: Tokens): Column {
  return { ...kindFlags(tokens, Kinds.True), validity: kindFlags(tokens, Kinds.Boolean).values };
}

function parsed(text: Column, type: DataType, formats: TimeFormats): Column {
  if (type.kind !== 'timestamp_ntz') return castFromText(text, type, castOptions(formats, 'try'));
  // A cast would drop a zone, and with it the meaning.
  const zones = fixedColumn(text.length, 4);
  const times = kernels.parseTimestamps(text, zones, 0, false);
  return keepWhere(times, kernels.compareIntegers(false, zones, constantOf(0, INT, text.length)));
}

/** Gives the tokens of some kinds that are still null a second reading. */
function orElse(column: Column, tokens: Tokens, kinds: number, read: (tokens: Tokens) => Column): Column {
  if (!column.validity) return column;
  const rows = flaggedRows(andNot(kindFlags(tokens, kinds), validFlags(column)));
  if (rows.length === 0) return column;
  return interleave([{ values: column }, { values: read(gather(tokens, rows)), rows }], column.length);
}

const strings = (tokens: Tokens): Column => sourceTexts(tokens, Kinds.String);
const integers = (tokens: Tokens, type: DataType, formats: TimeFormats): Column =>
  parsed(sourceTexts(tokens, Kinds.Integer), type, formats);

function binaries(tokens: Tokens): Column {
  return orElse(decodePlainBase64(strings(tokens)), tokens, Kinds.String, (rest) =>
    mapTexts(strings(rest), BINARY, decodeLooseBase64),
  );
}

function sparkFloats(tokens: Tokens, type: DataType, formats: TimeFormats): Column {
  if (type.kind === 'double') return kernels.jsonDoubles(tokens, false);
  // Spelled anew, an integer has no negative zero.
  const text = fillNulls(
    sourceTexts(tokens, Kinds.Fraction | Kinds.NotFinite),
    kernels.jsonTexts(tokens, Kinds.Integer, true),
  );
  return parsed(text, type, formats);
}

/** In a string, Spark drops commas but takes no blanks. */
function decimalTexts(tokens: Tokens): Column {
  const text = sourceTexts(tokens, Kinds.Number | Kinds.String);
  const end = text.values + storedSize(text);
  if (Array.from(', \t\r\n').every((character) => kernels.findByte(text.values, end, character.charCodeAt(0)) === end))
    return text;
  return mapTexts(text, STRING, (value) => (/[\0- ]/.test(value) ? null : value.replaceAll(',', '')));
}

function sparkTinyints(tokens: Tokens, type: DataType, formats: TimeFormats): Column {
  return orElse(integers(tokens, type, formats), tokens, Kinds.Integer, (large) => {
    const wrapped = toValues(integers(large, SMALLINT, formats), SMALLINT).find(
      (value) => Number(value) >> 8 === 0 && value !== null,
    );
    if (wrapped === undefined) return nullColumn(type, large.length);
    throw unsupported(
      `Reading ${String(wrapped)} as a tinyint, which Spark turns into ${Number(wrapped) - 256},`,
      'Read it as a smallint.',
    );
  });
}

const javaInt = (text: string): Value =>
  /^[+-]?\d+$/.test(text) && Math.abs(Number(text)) < 2 ** 31 ? Number(text) : null;

function sparkTimes(tokens: Tokens, type: DataType, formats: TimeFormats): Column {
  const pattern = patternFor(type, formats);
  const isLocal = type.kind === 'timestamp_ntz';
  const times =
    pattern === undefined
      ? parsed(strings(tokens), type, formats)
      : parseWithPattern(strings(tokens), type, pattern, formats.timeZone, {
          refusesZones: isLocal,
          nullsOverflow: true,
        });
  if (isLocal || (type.kind === 'date' && pattern !== undefined)) return times;
  // Spark 1.5 wrote a date as a string that counts its days.
  if (type.kind === 'date') return orElse(times, tokens, Kinds.String, (rest) => mapTexts(strings(rest), INT, javaInt));
  return orElse(times, tokens, Kinds.Integer, (rest) => {
    const seconds = integers(rest, BIGINT, formats);
    const micros = kernels.multiplyBy(seconds, 1_000_000n);
    const overflows = flaggedRows(andNot(validFlags(seconds), validFlags(micros)));
    if (overflows.length === 0) return { ...micros, validity: seconds.validity };
    throw unsupported(
      `Reading ${String(valueAt(gather(seconds, overflows), BIGINT, 0))} seconds as a timestamp, which in Spark overflows unnoticed,`,
      'Read it as a bigint, and apply timestamp_micros.',
    );
  });
}

/** As from_json reads. */
export function sparkLeaves(formats: TimeFormats, allowsNotFinite: boolean): LeafReader {
  return (tokens, type) => {
    if (isDatetime(type)) return sparkTimes(tokens, type, formats);
    if (isIntegral(type)) return (type.kind === 'tinyint' ? sparkTinyints : integers)(tokens, type, formats);
    switch (type.kind) {
      case 'string':
        return sparkTexts(tokens);
      case 'boolean':
        return booleans(tokens);
      case 'float':
      case 'double':
        return orElse(sparkFloats(tokens, type, formats), tokens, allowsNotFinite ? Kinds.String : 0, (rest) =>
          mapTexts(strings(rest), type, (word) => NOT_FINITE.get(word) ?? null),
        );
      case 'decimal':
        return parsed(decimalTexts(tokens), type, formats);
      case 'binary':
        return binaries(tokens);
      default:
        return nullColumn(type, tokens.length);
    }
  };
}

/** For a file with a given schema: a scalar's text is cast, whether or not it has quotes. */
export function declaredLeaves(formats: TimeFormats): LeafReader {
  return (tokens, type) => {
    if (type.kind === 'string') return sourceTexts(tokens, Kinds.Value);
    if (type.kind === 'binary') return binaries(tokens);
    if (type.kind === 'void') return nullColumn(type, tokens.length);
    return parsed(sourceTexts(tokens, isDatetime(type) ? Kinds.String : Kinds.Scalar), type, formats);
  };
}

/** For a file with inferred types: only what the type holds without loss. Where nothing but null was seen, it gives strings. */
export function inferredLeaves(formats: TimeFormats): LeafReader {
  return (tokens, type) => {
    switch (type.kind) {
      case 'string':
        return sourceTexts(tokens, Kinds.Value);
      case 'boolean':
        return booleans(tokens);
      case 'bigint':
        return integers(tokens, type, formats);
      case 'double':
        return kernels.jsonDoubles(tokens, true);
      case 'decimal':
        return keepWhere(
          parsed(sourceTexts(tokens, Kinds.Number), type, formats),
          kernels.jsonFitsScale(tokens, type.scale),
        );
      default:
        return nullColumn(STRING, tokens.length);
    }
  };
}
