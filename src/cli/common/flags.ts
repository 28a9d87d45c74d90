// The flags that subcommands share, and the library's options that they stand for.
import type { FileOptions } from '../../api/file-options.js';
import type { ReadOptions, WriteOptions } from '../../formats/common/options.js';
import { type Flags, type Given, UsageError } from './command.js';

export const READ_FLAGS = {
  from: { value: 'FORMAT', help: 'csv, tsv, json, jsonl, parquet or arrow; by default the name or contents tell' },
  schema: { value: 'DDL', help: 'Columns and types of CSV or JSON, such as "id INT, zip STRING"' },
  'all-strings': { help: 'Read every value of CSV or JSON as a string' },
  encoding: { value: 'NAME', help: 'Such as utf-16le, windows-1251 or shift_jis' },
  delimiter: { value: 'CHAR', help: 'CSV: the character between fields; \\t is a tab' },
  quote: { value: 'CHAR', help: "CSV: the character around fields; '' for none" },
  escape: { value: 'CHAR', help: 'CSV: the character before a quote within quotes' },
  'no-header': { help: 'CSV: the first record is a row' },
  'skip-lines': { value: 'N', help: 'CSV: how many lines stand above the header' },
  decimal: { value: 'CHAR', help: 'CSV: the decimal mark, a point or a comma' },
  'null-value': { value: 'TEXT', help: 'CSV: text that stands for null, such as NA' },
  trim: { help: 'CSV: drop the spaces around fields' },
  'no-trim': { help: 'CSV: keep them, even if one follows every delimiter' },
  'pad-rows': { help: 'CSV: fill short rows with nulls' },
  'records-path': { value: 'PATH', help: 'JSON: where the records lie, such as data.items' },
} as const satisfies Flags;

export const RUN_FLAGS = {
  table: { value: 'NAME=PATH', repeats: true, help: 'Another table that steps name; may be repeated' },
  threads: { value: 'N', help: 'How many threads may work; by default one for each core' },
  ansi: { help: "Spark's ANSI mode: failed casts and overflows are errors" },
  'time-zone': { value: 'ZONE', help: "The session's time zone; UTC by default" },
  'on-cast-failure': { value: 'WHAT', help: 'null (the default), reject (the row goes to --rejects) or fail' },
} as const satisfies Flags;

export const WRITE_FLAGS = {
  output: {
    value: 'OUTPUT',
    short: 'o',
    help: 'The file to write; its extension tells the format. It may be an input',
  },
  to: { value: 'FORMAT', help: 'csv, tsv, json, jsonl, parquet, arrow, arrows (the stream format) or delta' },
  mode: { value: 'MODE', help: 'Delta: create (the default), append or overwrite' },
  'partition-by': { value: 'COLS', help: "Delta: a new table's partition columns, such as year,month" },
  'overwrite-schema': { help: 'Delta: an overwrite also replaces the schema' },
  compression: { value: 'CODEC', help: 'none, gzip, snappy, lz4 or zstd, as the format allows' },
  excel: { help: 'CSV for spreadsheets, in which no text runs as a formula' },
  'output-delimiter': { value: 'CHAR', help: 'CSV: the character between fields' },
  'no-output-header': { help: "CSV: leave out the columns' names" },
} as const satisfies Flags;

export const REPORT_FLAGS = {
  rejects: { value: 'PATH', help: 'Set malformed records aside in this file, and go on' },
  report: { value: 'PATH', help: 'Write the counts and warnings to this file as JSON' },
  quiet: { short: 'q', help: 'Print no progress and no summary' },
} as const satisfies Flags;

function wholeNumber(text: string | undefined, flag: string): number | undefined {
  if (text !== undefined && !/^\d+$/.test(text)) throw new UsageError(`--${flag} takes a whole number, not "${text}".`);
  return text === undefined ? undefined : Number(text);
}

const character = (text: string | undefined): string | undefined => (text === '\\t' || text === 'tab' ? '\t' : text);
const formatName = (text: string | undefined): ReadOptions['format'] =>
  text?.toLowerCase().replace(/^ndjson$/, 'jsonl') as ReadOptions['format'];

export const namesOf = (text: string | undefined): string[] | undefined => text?.split(',').map((name) => name.trim());

export function readOptionsOf(flags: Given<typeof READ_FLAGS>): ReadOptions {
  return {
    format: formatName(flags.from),
    schema: flags.schema,
    allStrings: flags['all-strings'],
    encoding: flags.encoding,
    delimiter: character(flags.delimiter),
    quote: flags.quote,
    escape: flags.escape,
    header: flags['no-header'] && false,
    skipLines: wholeNumber(flags['skip-lines'], 'skip-lines'),
    decimal: flags.decimal as ReadOptions['decimal'],
    nullValue: flags['null-value'],
    trim: flags['no-trim'] ? false : flags.trim,
    padRows: flags['pad-rows'],
    recordsPath: flags['records-path'],
  };
}

/** A name that is given again adds files to its table. */
export function tablePaths({ table = [] }: Given<typeof RUN_FLAGS>): Map<string, string[]> {
  const tables = new Map<string, string[]>();
  for (const given of table) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (!name) throw new UsageError(`--table takes NAME=PATH, such as history=old.parquet, not "${given}".`);
    tables.set(name, [...(tables.get(name) ?? []), path]);
  }
  return tables;
}

export function runOptionsOf(flags: Given<typeof RUN_FLAGS>): FileOptions {
  return {
    threads: wholeNumber(flags.threads, 'threads'),
    ansi: flags.ansi,
    timeZone: flags['time-zone'],
    onCastFailure: flags['on-cast-failure'] as FileOptions['onCastFailure'],
  };
}

export function writeOptionsOf(flags: Given<typeof WRITE_FLAGS>): WriteOptions {
  return {
    format: formatName(flags.to),
    mode: flags.mode as WriteOptions['mode'],
    partitionBy: namesOf(flags['partition-by']),
    overwriteSchema: flags['overwrite-schema'],
    compression: flags.compression as WriteOptions['compression'],
    excel: flags.excel,
    delimiter: character(flags['output-delimiter']),
    header: flags['no-output-header'] && false,
  };
}
