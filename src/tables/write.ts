// Where the batches of a run go: to the bytes of a file, or to a Delta table.
import { files } from '#files';
import type { RecordBatch, Schema, Table } from 'apache-arrow';
import { placed, unsupported } from '../types/errors.js';
import { checkOptions, invalidOption, WRITE_RULES } from '../formats/check-options.js';
import type { Sink } from './endpoints.js';
import type { WriteContext } from '../formats/common/format.js';
import { FORMAT_NAMES, formatOfPath, FORMATS, hasGzipExtension, loadFormat } from '../formats/formats.js';
import type { WriteOptions } from '../formats/common/options.js';

export interface Output extends Pick<Sink, 'path' | 'canRestart'> {
  /** An empty table with the columns that the rows will be cast to, if there are such. */
  readonly model?: Table | undefined;
  write(batches: AsyncIterable<RecordBatch>, schema: Schema, context: Omit<WriteContext, 'options'>): Promise<void>;
}

async function deltaOutput(path: string, options: WriteOptions): Promise<Output> {
  if (!files.delta) throw unsupported('Writing a Delta table in a browser');
  if (!path) throw invalidOption('A Delta table is written to the path of a folder, not to a stream.');
  if (options.overwriteSchema && options.mode !== 'overwrite')
    throw invalidOption('`overwriteSchema` needs the mode overwrite.');
  if ((await files.delta.find(path))?.version !== undefined)
    throw invalidOption('An earlier version of a table cannot be written to.');
  return (await files.delta.load()).tableOutput(path, options).catch((error: unknown) => {
    throw placed(path, error);
  });
}

function refuseOptions(
  given: WriteOptions,
  names: readonly (keyof WriteOptions)[],
  purpose: string,
  format: string,
): void {
  const name = names.find((name) => given[name] !== undefined);
  if (name) throw invalidOption(`\`${name}\` is for writing ${purpose}, but the output is ${format}.`);
}

/** Checks the options at once. */
export async function outputTo(sink: Sink, given: WriteOptions): Promise<Output> {
  const { path, canRestart } = sink;
  checkOptions(given, WRITE_RULES);
  const format = given.format ?? (path && (await files.delta?.find(path)) ? 'delta' : formatOfPath(path));
  if (!format)
    throw invalidOption(
      `${path ? `The name ${path} does not tell` : 'Nothing tells'} which format to write. ` +
        `Give \`format\` (--to), one of ${FORMAT_NAMES.join(', ')}, delta.`,
    );
  const { compression = 'none' } = given;
  const { codecs } = FORMATS[format === 'delta' ? 'parquet' : format];
  const allowed = ['none', ...(codecs ?? ['gzip'])];
  if (!allowed.includes(compression))
    throw invalidOption(`The compression of ${format} is one of ${allowed.join(', ')}, and not ${compression}.`);
  if (format !== 'csv' && format !== 'tsv') refuseOptions(given, ['excel', 'delimiter', 'header'], 'CSV', format);
  if (format === 'delta') return deltaOutput(path, given);
  refuseOptions(given, ['mode', 'partitionBy', 'overwriteSchema'], 'Delta tables', format);
  const isGzipped = hasGzipExtension(path) || (!codecs && compression === 'gzip');
  const writer = await loadFormat(format);
  return {
    path,
    canRestart,
    write(batches, schema, context) {
      const chunks = writer.write(batches, schema, { ...context, options: { ...given, format } });
      return sink.write(isGzipped ? files.gzip(chunks) : chunks);
    },
  };
}
