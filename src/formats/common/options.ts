import type { SchemaInput } from '../../types/schema.js';

/** `arrow` is Arrow's IPC file format, and `arrows` its stream format. Either name reads both. */
export type FormatName = 'csv' | 'tsv' | 'json' | 'jsonl' | 'parquet' | 'arrow' | 'arrows';

/** How a file is read. Each option overrides a guess. */
export interface ReadOptions {
  /** By default the file's extension tells, or else its first bytes. */
  readonly format?: FormatName | undefined;
  /** The columns of CSV or JSON and their types, so that none is inferred. */
  readonly schema?: SchemaInput | undefined;
  /** Reads every value of CSV or JSON as a string. */
  readonly allStrings?: boolean | undefined;
  /** Infers types from the whole file before the first row is given, not from its start. */
  readonly scanAll?: boolean | undefined;
  /** Any name that `TextDecoder` knows, such as `utf-16le` or `shift_jis`. */
  readonly encoding?: string | undefined;
  /** CSV: the character between fields. */
  readonly delimiter?: string | undefined;
  /** CSV: the character around fields, or `''` for none. The default is `"`. */
  readonly quote?: string | undefined;
  /** CSV: the character before a quote within a quoted field. The default is the quote itself; Spark writes `\`. */
  readonly escape?: string | undefined;
  /** CSV: whether the first record names the columns. The default is true. */
  readonly header?: boolean | undefined;
  /** CSV: how many lines stand above the header. */
  readonly skipLines?: number | undefined;
  /** CSV: drops the spaces around fields that have no quotes. */
  readonly trim?: boolean | undefined;
  /** CSV: a record with too few fields is filled with nulls, and is not malformed. */
  readonly padRows?: boolean | undefined;
  /** CSV: the decimal mark. */
  readonly decimal?: '.' | ',' | undefined;
  /** CSV: text that stands for null when it is not quoted, as an empty field does. */
  readonly nullValue?: string | undefined;
  /** JSON: where the records lie within the document, such as `data.items`. */
  readonly recordsPath?: string | undefined;
  /** JSON: orders fields by name, as Spark does, not as they first appear. */
  readonly sortFields?: boolean | undefined;
}

export type Compression = 'none' | 'gzip' | 'snappy' | 'lz4' | 'zstd';

/** How a file is written. */
export interface WriteOptions {
  /** By default the path's extension tells, unless the path is a Delta table. */
  readonly format?: FormatName | 'delta' | undefined;
  /** Delta: `create`, the default, fails if the table exists. The others make it if it does not. */
  readonly mode?: 'create' | 'append' | 'overwrite' | undefined;
  /** Delta: the partition columns of a new table. */
  readonly partitionBy?: readonly string[] | undefined;
  /** Delta: an overwrite gives the table the schema of the rows. */
  readonly overwriteSchema?: boolean | undefined;
  /** Text takes `gzip`, which a path in `.gz` implies. Arrow takes `lz4` and `zstd`, and Parquet any. */
  readonly compression?: Compression | undefined;
  /** CSV: the character between fields. */
  readonly delimiter?: string | undefined;
  /** CSV: whether to write the columns' names. The default is true. */
  readonly header?: boolean | undefined;
  /** CSV for spreadsheets: a byte-order mark, CRLF, and an apostrophe before text that would run as a formula. */
  readonly excel?: boolean | undefined;
}
