// The options of from_csv, to_csv and schema_of_csv.
import { FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import type { Expression } from '../../expressions/expression.js';
import type { Binding } from '../../signatures/function.js';
import { JsonOptions, type TimeFormats } from '../json/options.js';

export interface CsvOptions {
  readonly delimiter: string;
  /** One character each, or empty for none. */
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
  readonly nullValue: string;
  readonly emptyValue: string | undefined;
  /** The spellings of NaN, infinity and minus infinity. */
  readonly notFinite: readonly [string, string, string];
  readonly quotesAll: boolean;
  readonly escapesQuotes: boolean;
  readonly prefersDate: boolean;
  readonly mode: string;
  readonly corruptName: string;
  readonly formats: TimeFormats;
}

const REFUSED = ['charToEscapeQuoteEscaping', 'unescapedQuoteHandling', 'lineSep', 'maxCharsPerColumn', 'maxColumns'];
export const REFUSED_OPTIONS = `Refused: the options ${REFUSED.join(', ')} and enableDateTimeParsingFallback, and other locales than en-US.`;

const ESCAPES: Readonly<Record<string, string>> = {
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

export function csvOptions(map: Expression | undefined, binding: Binding): CsvOptions {
  // The two families take their options in the same way, and share those for dates and locales.
  const given = new JsonOptions(map, binding.name);
  const refused = REFUSED.find((name) => given.text(name) !== undefined);
  if (refused) throw unsupported(`The option ${refused} of ${binding.name}`);
  const invalid = (name: string, expected: string): FlintheadError =>
    new FlintheadError('INVALID_OPTIONS', `The option ${quoteName(name)} of ${binding.name} must be ${expected}.`);
  const character = (name: string, otherwise: string): string => {
    const value = given.text(name) ?? otherwise;
    if (value.length > 1) throw invalid(name, 'one character');
    return value.replace('\0', '');
  };
  const delimiter = (given.text('sep') ?? given.text('delimiter') ?? ',').replace(/\\(.?)/gs, (_, letter: string) => {
    if (!Object.hasOwn(ESCAPES, letter))
      throw invalid('sep', 'text in which a backslash starts a known escape, such as \\t');
    return ESCAPES[letter];
  });
  if (!delimiter) throw invalid('sep', 'at least one character');
  const isWriting = binding.name === 'to_csv';
  return {
    delimiter,
    quote: character('quote', '"'),
    escape: character('escape', '\\'),
    comment: character('comment', ''),
    trimsStart: given.flag('ignoreLeadingWhiteSpace', isWriting),
    trimsEnd: given.flag('ignoreTrailingWhiteSpace', isWriting),
    nullValue: given.text('nullValue') ?? '',
    emptyValue: given.text('emptyValue'),
    notFinite: [
      given.text('nanValue') ?? 'NaN',
      given.text('positiveInf') ?? 'Inf',
      given.text('negativeInf') ?? '-Inf',
    ],
    quotesAll: given.flag('quoteAll'),
    escapesQuotes: given.flag('escapeQuotes', true),
    prefersDate: given.flag('preferDate', true),
    mode: given.text('mode')?.toUpperCase() ?? 'PERMISSIVE',
    corruptName: given.text('columnNameOfCorruptRecord') ?? '_corrupt_record',
    formats: given.timeFormats(binding),
  };
}

/** Drops blanks and control characters from the ends that the options name. */
export function trimmed(text: string, { trimsStart, trimsEnd }: Pick<CsvOptions, 'trimsStart' | 'trimsEnd'>): string {
  let [start, end] = [0, text.length];
  while (trimsStart && start < end && text[start] <= ' ') start++;
  while (trimsEnd && end > start && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}
