// Works out from the start of a file how it is written.
import { allocateBytes, withScratch } from '../../memory/arena.js';
import { kernels } from '../../memory/kernels.js';
import { FlintheadError } from '../../types/errors.js';
import type { Block } from '../common/blocks.js';
import type { ReadContext } from '../common/format.js';
import { type Shape, shapeOf, type SampleRecord } from './header.js';
import type { RowRules } from './parse-task.js';
import { type Dialect, lastBoundary, Records } from './records.js';

export interface Layout {
  readonly rules: RowRules;
  /** As written, but for their quotes. Empty if the file has no header. */
  readonly names: readonly string[];
  /** The first rows, in the same way. */
  readonly firstRows: readonly (readonly string[])[];
  /** The bytes and the lines before the first row. */
  readonly dataOffset: number;
  readonly dataLine: number;
  /** The sample's whole records after those. */
  readonly sample: Block;
  readonly warnings: readonly string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const SNIFFED_RECORDS = 100;
const SNIFFED_BYTES = 65_536;
const SEPARATOR_LINE = /^"?sep=([\0-\x7f])"?[,;\t]*(?:\r\n?|\n)/i;

interface Trial {
  readonly dialect: Dialect;
  readonly records: readonly SampleRecord[];
  readonly shape: Shape;
  /** Quotes that the dialect cannot explain. */
  readonly flaws: number;
}

function offsetOfLine(bytes: Uint8Array, lines: number): number {
  let offset = 0;
  for (let left = lines; left > 0 && offset < bytes.length; offset++)
    if (bytes[offset] === 0x0a || (bytes[offset] === 0x0d && bytes[offset + 1] !== 0x0a)) left--;
  return offset;
}

function unquote(raw: string, { quote, escape }: Dialect): string | undefined {
  const field = raw.trim();
  if (!quote || field.length < 2 || !field.startsWith(quote) || !field.endsWith(quote)) return undefined;
  const pair = (mark: string): string => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const escapes = new RegExp(`${pair(escape || quote)}([${pair(quote)}${pair(escape || quote)}])`, 'g');
  return field.slice(1, -1).replace(escapes, '$1');
}

function wholeRecords(block: Block, isWhole: boolean, dialect: Dialect): Block {
  return isWhole ? block : { ...block, size: lastBoundary(block, dialect) };
}

function tryDialect(block: Block, isWhole: boolean, dialect: Dialect, hasTitles: boolean): Trial {
  return withScratch(() => {
    const found = new Records(wholeRecords(block, isWhole, dialect), dialect);
    const records: SampleRecord[] = [];
    let flaws = found.strayQuotes;
    const wantsMore = (index: number): boolean =>
      records.length < 3 || (records.length < SNIFFED_RECORDS && found.offsetOf(index) < SNIFFED_BYTES);
    for (let index = 0; index < found.length && wantsMore(index); index++) {
      const raw = found.rawFields(index);
      const values = raw.map((field) => unquote(field, dialect) ?? field.trim());
      if (found.hasUnclosedQuote(index)) flaws++;
      if (raw.length > 1 || raw[0].trim()) records.push({ index, raw, values });
    }
    return { dialect, records, shape: shapeOf(records, hasTitles), flaws };
  });
}

/** Of equals, the first. */
function best(trials: readonly Trial[]): Trial {
  const score = ({ shape, flaws }: Trial): number => (shape.width > 1 ? Math.max(shape.agreeing - flaws, 0.5) : 0);
  return trials.reduce((winner, trial) =>
    (score(trial) - score(winner) || (score(trial) && trial.shape.width - winner.shape.width)) > 0 ? trial : winner,
  );
}

/** Where semicolons part the fields, `1.234` and `1,234` may each be a thousand or about one. */
function decimalMarkOf(text: string, warnings: string[]): string {
  const numbers = text.match(/(?<=^|;) ?"?-?\d+[.,]\d+"?(?=;|$)/gm) ?? [];
  const clear = numbers.filter((number) => !/^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/.test(number));
  const commas = clear.filter((number) => number.includes(',')).length;
  if (clear.length || !numbers.length) return 2 * commas > clear.length ? ',' : '.';
  warnings.push(
    `Numbers such as ${numbers[0]?.trim()} stay text, since the mark may stand for thousands or for a fraction. ` +
      '`decimal` (--decimal) names the decimal mark.',
  );
  return '';
}

/** For a sample, which `isWhole` if the file ends with it. Undefined if it is too short to tell. */
export function sniff(
  bytes: Uint8Array,
  isWhole: boolean,
  isTsv: boolean,
  { options }: ReadContext,
): Layout | undefined {
  const { header = true, quote = '"', skipLines } = options;
  const text = new TextDecoder().decode(bytes);
  const [separatorLine = '', stated] = SEPARATOR_LINE.exec(text) ?? [];
  const start =
    skipLines === undefined ? separatorLine.length : Math.max(offsetOfLine(bytes, skipLines), separatorLine.length);
  const address = allocateBytes(bytes);
  const block = { address: address + start, size: bytes.length - start };

  const given = options.delimiter ?? stated;
  const delimiters = given ? [given] : isTsv ? ['\t'] : DELIMITERS;
  const escapes =
    options.escape === undefined ? (quote && text.includes(`\\${quote}`) ? [quote, '\\'] : [quote]) : [options.escape];
  const trials = delimiters.map((delimiter) =>
    escapes
      .map((escape) =>
        tryDialect(block, isWhole, { delimiter, quote, escape, trims: false }, header && skipLines === undefined),
      )
      .reduce((winner, trial) => (trial.flaws < winner.flaws ? trial : winner)),
  );
  const { records, shape, dialect: found } = best(trials);
  if (!isWhole && records.length < 2) return undefined;

  const table = records.slice(shape.titles);
  const isSpaced =
    table.length > 1 &&
    shape.width > 1 &&
    table.every(({ raw }) =>
      raw.slice(1).every((field) => field.startsWith(' ') || !field || field.startsWith(quote || ' ')),
    );
  const dialect = { ...found, trims: options.trim ?? (isSpaced && table[0].raw[1]?.startsWith(' ') === true) };
  const isAllQuoted =
    shape.width > 1 && table.every(({ raw }) => raw.every((field) => unquote(field, dialect) !== undefined));
  const all = new Records(wholeRecords(block, isWhole, dialect), dialect);
  const first = table.length ? table[0].index + Number(header) : all.length;
  const dataOffset = start + all.offsetOf(first);

  if (header && table.length && all.hasUnclosedQuote(table[0].index))
    throw new FlintheadError(
      'MALFORMED_RECORD_IN_PARSING',
      'A quote in the header is not closed. Check `quote` (--quote).',
    );

  const warnings: string[] = [];
  if (records.slice(0, shape.titles).some(({ values }) => values.some(Boolean)))
    warnings.push(
      `What stands above the header, from ${JSON.stringify(records[0].values[0].slice(0, 40))} on, was passed over. ` +
        '`skipLines` (--skip-lines) says where the header is.',
    );
  const infers = !options.allStrings;
  const decimalMark = options.decimal ?? (dialect.delimiter === ';' && infers ? decimalMarkOf(text, warnings) : '.');
  const rules = {
    dialect,
    minFields: options.padRows ? 1 : shape.minFields,
    maxFields: shape.width,
    nullValue: options.nullValue ?? '',
    quotesMakeText: !isAllQuoted,
    decimalMark,
  };
  return {
    rules,
    names: header ? (table[0]?.values ?? []) : [],
    firstRows: table.slice(Number(header)).map(({ raw }) => raw.map((field) => unquote(field, dialect) ?? field)),
    dataOffset,
    dataLine: 1 + kernels.countCsvLines(address, dataOffset),
    sample: { address: address + dataOffset, size: start + all.offsetOf(all.length) - dataOffset },
    warnings,
  };
}
