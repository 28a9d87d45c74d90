// The formats, and how to tell them apart. Each one's code is loaded on first use.
import { FlintheadError, unsupported } from '../types/errors.js';
import type { Format } from './common/format.js';
import { startsWith } from '../storage/input.js';
import type { Compression, FormatName } from './common/options.js';

interface Entry {
  readonly extensions: readonly string[];
  readonly isText: boolean;
  /** The compressions that it applies within the file. */
  readonly codecs?: readonly Compression[];
  readonly load?: () => Promise<Format>;
}

export const FORMATS: Readonly<Record<FormatName, Entry>> = {
  csv: { extensions: ['csv'], isText: true, load: async () => (await import('./csv/index.js')).csv },

  tsv: { extensions: ['tsv', 'tab'], isText: true, load: async () => (await import('./csv/index.js')).tsv },

  json: { extensions: ['json', 'geojson'], isText: true, load: async () => (await import('./json/index.js')).json },

  jsonl: {
    extensions: ['jsonl', 'ndjson'],
    isText: true,
    load: async () => (await import('./json/index.js')).jsonLines,
  },

  parquet: {
    extensions: ['parquet', 'pq'],
    isText: false,
    codecs: ['snappy', 'gzip', 'lz4', 'zstd'],
    load: async () => (await import('./parquet/index.js')).parquet,
  },

  arrow: {
    extensions: ['arrow', 'feather', 'ipc'],
    isText: false,
    codecs: ['lz4', 'zstd'],
    load: async () => (await import('./arrow/index.js')).arrowFile,
  },
  arrows: {
    extensions: ['arrows'],
    isText: false,
    codecs: ['lz4', 'zstd'],
    load: async () => (await import('./arrow/index.js')).arrowStream,
  },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function loadFormat(name: FormatName): Promise<Format> {
  const { load } = FORMATS[name];
  if (!load) throw unsupported(`The format ${name}`);
  return load();
}

export const hasGzipExtension = (path: string): boolean => /\.gz$/i.test(path);

export function formatOfPath(path: string): FormatName | undefined {
  const extension = /\.(\w+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension));
}

const FOREIGN_SIGNATURES = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Pipe it through `zstd -dc`'],
  ['\xfd7zXZ', 'compressed with xz. Pipe it through `xz -dc`'],
  ['BZh91AY', 'compressed with bzip2. Pipe it through `bzip2 -dc`'],
  ['Obj\x01', 'an Avro file. Convert it to Parquet'],
  ['%PDF-', 'a PDF document, not a table'],
];

/** The binary format that these first bytes announce. One that is not ours is refused by name. */
export function formatOfSignature(head: Uint8Array): FormatName | undefined {
  const foreign = FOREIGN_SIGNATURES.find(([signature]) => startsWith(head, signature));
  if (foreign) throw new FlintheadError('UNSUPPORTED_FEATURE', `This is ${foreign[1]}.`);
  if (startsWith(head, 'PAR1\x15')) return 'parquet';
  if (startsWith(head, 'ARROW1\0')) return 'arrow';
  return startsWith(head, '\xff\xff\xff\xff') ? 'arrows' : undefined;
}

export function formatOfText(head: Uint8Array): FormatName {
  const text = new TextDecoder().decode(head).trimStart();
  if (/^\{.*\}[ \t]*[\r\n]\s*\{/.test(text)) return 'jsonl';
  // A header such as `[id],[name]` is not an array.
  return /^(?:\{\s*["}]|\[\s*(?:[[\]{"\d-]|true|false|null))/.test(text) ? 'json' : 'csv';
}
