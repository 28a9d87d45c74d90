// Checks the options of reading and writing before any file is touched.
import { didYouMean, FlintheadError, quoteName } from '../types/errors.js';
import { readSchema } from '../types/schema.js';
import { FORMAT_NAMES } from './formats.js';
import type { ReadOptions, WriteOptions } from './common/options.js';
import { requireEncoding } from './text.js';

/** What an option must be, and the test for that. */
type Rule = readonly [expected: string, isValid: (value: unknown) => boolean];

const oneOf = (...choices: readonly string[]): Rule => [
  `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`,
  (value) => choices.includes(value as string),
];
const matching = (expected: string, pattern: RegExp): Rule => [
  expected,
  (value) => typeof value === 'string' && pattern.test(value),
];
export const NAMES: Rule = [
  'a list of column names',
  (value) => Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string'),
];
export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const TEXT = matching('a string', /^/);
const DELIMITER = matching('one ASCII character, and no quote or line end', /^[^"\r\n\x80-\uffff]$/);
const MARK = matching('one ASCII punctuation mark, or empty', /^[!-/:-@[-`{-~]?$/);

export const READ_RULES: Record<keyof ReadOptions, Rule> = {
  format: oneOf(...FORMAT_NAMES),
  schema: ['a schema', (value) => readSchema(value).length > 0],
  allStrings: FLAG,
  scanAll: FLAG,
  encoding: ['the name of an encoding', (value) => requireEncoding(value as string) !== ''],
  delimiter: DELIMITER,
  quote: MARK,
  escape: MARK,
  header: FLAG,
  skipLines: ['a whole number that is not negative', (value) => Number.isInteger(value) && (value as number) >= 0],
  trim: FLAG,
  padRows: FLAG,
  decimal: oneOf('.', ','),
  nullValue: TEXT,
  recordsPath: TEXT,
  sortFields: FLAG,
};

export const WRITE_RULES: Record<keyof WriteOptions, Rule> = {
  format: oneOf(...FORMAT_NAMES, 'delta'),
  mode: oneOf('create', 'append', 'overwrite'),
  partitionBy: NAMES,
  overwriteSchema: FLAG,
  compression: oneOf('none', 'gzip', 'snappy', 'lz4', 'zstd'),
  delimiter: DELIMITER,
  header: FLAG,
  excel: FLAG,
};

export const invalidOption = (message: string): FlintheadError => new FlintheadError('INVALID_OPTION', message);

/** `others` are the names of options that are checked elsewhere. */
export function checkOptions(
  options: object,
  rules: Readonly<Record<string, Rule>>,
  others: readonly string[] = [],
): void {
  for (const [name, value] of Object.entries(options)) {
    if (others.includes(name)) continue;
    if (!Object.hasOwn(rules, name))
      throw invalidOption(
        `There is no option ${quoteName(name)}.${didYouMean(name, [...Object.keys(rules), ...others])}`,
      );
    const [expected, isValid] = rules[name];
    if (value !== undefined && !isValid(value))
      throw invalidOption(
        `${quoteName(name)} must be ${expected}, but is ${typeof value === 'string' ? JSON.stringify(value) : String(value)}.`,
      );
  }
}

export function checkReadOptions(options: ReadOptions, others: readonly string[]): void {
  checkOptions(options, READ_RULES, others);
  const { schema, allStrings, delimiter, quote, escape } = options;
  if (schema !== undefined && allStrings) throw invalidOption('Give `schema` or `allStrings`, not both.');
  if (delimiter && [quote, escape].includes(delimiter))
    throw invalidOption('`delimiter` must differ from `quote` and `escape`.');
}
