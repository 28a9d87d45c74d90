// Dates and timestamps to text and from it.
import {
  BIGINT,
  type DataType,
  DATE,
  isDatetime,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import { showValue } from '../../../types/value.js';
import { cast, explicitCast } from '../../casts/cast.js';
import { coerce } from '../../signatures/coercion.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { argumentName, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { byDistinctText } from '../../time/by-text.js';
import { inWholeSeconds, scaled } from '../../time/checked.js';
import { formattingProgram, formatWithPattern, parseWithPattern, parsingProgram } from '../../time/with-pattern.js';

import { exactly, labelWith, reinterpret, type TimeBinding, timeOperation } from './operations.js';

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const FORMATTING_DIFFERENCES =
  'The letters z and v are refused unless the time zone is UTC, GMT or an offset. A pattern may have 1,000 characters.';
const PARSING_DIFFERENCES =
  'The letters g, v and zzzz are refused. With z, the only abbreviations read are UTC, GMT, CET, CEST, JST and those of the four main US zones; others are refused. Letters outside ASCII in a pattern must match in case.';

const formatCall = timeOperation('format-datetime', {
  throws: true,
  run: ([column, patterns], { args, options }) =>
    byDistinctText(patterns, [column], STRING, (pattern, [rows]) =>
      formatWithPattern(rows, args[0].type, pattern, options.timeZone),
    ),
});

const parseCall = timeOperation('parse-datetime', {
  throws: true,
  isLenient: true,
  run: ([text, patterns], { type, options }) =>
    byDistinctText(patterns, [text], type, (pattern, [rows]) =>
      parseWithPattern(rows, type, pattern, options.timeZone),
    ),
  failure: ([text, pattern]) =>
    new FlintheadError(
      'CANNOT_PARSE_TIMESTAMP',
      `${showValue(text, STRING)} is no time in the pattern ${showValue(pattern, STRING)}. Correct one of them, or use try_to_timestamp to get null.`,
    ),
});

/** Towards zero, unlike unix_seconds. */
const wholeSeconds = timeOperation('whole-seconds', { run: ([micros]) => inWholeSeconds(micros) });

const fromSeconds = timeOperation('from_unixtime', {
  run: ([seconds]) => scaled(seconds, UNIT_SIZES.second),
  failure: ([seconds]) =>
    unsupported(
      `from_unixtime(${seconds as bigint})`,
      'No timestamp is that far, and Spark would overflow to an unrelated date. Divide the number down to seconds.',
    ),
});

const writtenOut = (pattern: Expression): string | undefined =>
  pattern.kind === 'literal' && typeof pattern.value === 'string' ? pattern.value : undefined;

function bindFormat(value: Expression, pattern: Expression, binding: TimeBinding): Expression {
  const written = writtenOut(pattern);
  if (written !== undefined) formattingProgram(written, value.type, binding.timeZone);
  return formatCall(STRING, [value, pattern], binding);
}

/** Also what to_char does with a date or a timestamp. */
export function bindDateFormat(args: readonly Expression[], binding: TimeBinding): Expression {
  const [value, pattern] = coerceAll(args, [TIMESTAMP, STRING], binding);
  return bindFormat(value, pattern, binding);
}

/** A value that is no text needs no pattern, and Spark takes a timestamp's microseconds as they are. */
function bindParse(args: readonly Expression[], type: DataType, binding: TimeBinding): Expression {
  const value = exactly(args, 0, [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ], binding);
  const pattern = exactly(args, 1, [STRING], binding);
  if (value.type.kind === 'date') return reinterpret(type, [cast(value, TIMESTAMP, binding)], binding);
  if (value.type.kind !== 'string') return reinterpret(type, [value], binding);
  const written = writtenOut(pattern);
  if (written !== undefined) parsingProgram(written);
  return parseCall(type, [value, pattern], binding);
}

function conversion(name: string, type: DataType): SqlFunction {
  const isTry = name.startsWith('try_');
  return {
    names: [name],
    arity: [1, 2],
    differences: PARSING_DIFFERENCES,
    bind(args, binding) {
      const isKept = isDatetime(args[0].type) || (isNumeric(args[0].type) && type.kind === 'timestamp');
      const value = isKept ? args[0] : coerce(args[0], STRING, binding, argumentName(0, binding));
      if (args.length === 1 && isTry && isKept) return cast(value, type, binding, { mode: 'legacy', reported: false });
      if (args.length === 1) return explicitCast(value, type, binding, isTry);
      const pattern = coerce(args[1], STRING, binding, argumentName(1, binding));
      const parsed = bindParse([value, pattern], type.kind === 'date' ? TIMESTAMP : type, { ...binding, isTry });
      return cast(parsed, type, binding);
    },
  };
}

function unixTimestamp(name: string, fewest: number): SqlFunction {
  return {
    names: [name],
    arity: [fewest, 2],
    label: labelWith('current_timestamp()', DEFAULT_PATTERN),
    differences: PARSING_DIFFERENCES,
    bind(args, binding) {
      const [value = literal(binding.now, TIMESTAMP), pattern = literal(DEFAULT_PATTERN, STRING)] = args;
      return wholeSeconds(BIGINT, [bindParse([value, pattern], TIMESTAMP, binding)], binding);
    },
  };
}

function nameOf(name: string, pattern: string): SqlFunction {
  return {
    names: [name],
    arity: [1, 1],
    bind: (args, binding) => bindFormat(coerceAll(args, [DATE], binding)[0], literal(pattern, STRING), binding),
  };
}

export const TEXT_FUNCTIONS: readonly SqlFunction[] = [
  { names: ['date_format'], arity: [2, 2], differences: FORMATTING_DIFFERENCES, bind: bindDateFormat },
  {
    names: ['from_unixtime'],
    arity: [1, 2],
    label: labelWith('', DEFAULT_PATTERN),
    differences: `Seconds past the range of timestamps, which overflow in Spark, are refused. ${FORMATTING_DIFFERENCES}`,
    bind(args, binding) {
      const [seconds, pattern = literal(DEFAULT_PATTERN, STRING)] = coerceAll(args, [BIGINT, STRING], binding);
      return bindFormat(fromSeconds(TIMESTAMP, [seconds], binding), pattern, binding);
    },
  },
  nameOf('dayname', 'EEE'),
  nameOf('monthname', 'MMM'),
  conversion('to_date', DATE),
  conversion('try_to_date', DATE),
  conversion('to_timestamp', TIMESTAMP),
  conversion('to_timestamp_ltz', TIMESTAMP),
  conversion('to_timestamp_ntz', TIMESTAMP_NTZ),
  conversion('try_to_timestamp', TIMESTAMP),
  unixTimestamp('unix_timestamp', 0),
  unixTimestamp('to_unix_timestamp', 1),
];
