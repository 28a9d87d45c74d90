// Where the batches of a run go: to the bytes of a file, or to a Delta table.
import { codecs } from '#codecs';
import { checkOptions, invalidOption, WRITE_RULES } from '../formats/check-options.js';
import type { Output } from '../formats/common/format.js';
import type { WriteOptions } from '../formats/common/options.js';
import { FORMAT_NAMES, formatOfPath, FORMATS, hasGzipExtension, loadFormat } from '../formats/formats.js';
import { placed } from '../types/errors.js';
import type { ByteSink } from './endpoints.js';
import { findDeltaTable, loadDelta } from './find-delta.js';

async function deltaOutput(path: string, options: WriteOptions): Promise<Output> {
  if (!path) throw invalidOption('A Delta table is written to the path of a folder, not to a stream.');
  if (options.overwriteSchema && options.mode !== 'overwrite')
    throw invalidOption('`overwriteSchema` needs the mode overwrite.');
  if ((await findDeltaTable(path))?.version !== undefined)
    throw invalidOption('An earlier version of a table cannot be written to.');
  return (await loadDelta()).tableOutput(path, options).catch((error: unknown) => {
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
export async function outputTo(sink: ByteSink, given: WriteOptions): Promise<Output> {
  const { path, canRestart } = sink;
  checkOptions(given, WRITE_RULES);
  const format = given.format ?? (path && (await findDeltaTable(path)) ? 'delta' : formatOfPath(path));
  if (!format)
    throw invalidOption(
      `${path ? `The name ${path} does not tell` : 'Nothing tells'} which format to write. ` +
        `Give \`format\` (--to), one of ${FORMAT_NAMES.join(', ')}, delta.`,
    );
  const { compression = 'none' } = given;
  const { codecs: own } = FORMATS[format === 'delta' ? 'parquet' : format];
  const allowed = ['none', ...(own ?? ['gzip'])];
  if (!allowed.includes(compression))
    throw invalidOption(`The compression of ${format} is one of ${allowed.join(', ')}, and not ${compression}.`);
  if (format !== 'csv' && format !== 'tsv') refuseOptions(given, ['excel', 'delimiter', 'header'], 'CSV', format);
  if (format === 'delta') return deltaOutput(path, given);
  refuseOptions(given, ['mode', 'partitionBy', 'overwriteSchema'], 'Delta tables', format);
  const isGzipped = hasGzipExtension(path) || (!own && compression === 'gzip');
  const writer = await loadFormat(format);
  return {
    path,
    canRestart,
    write(rows, context) {
      const chunks = writer.write(rows, { ...context, options: { ...given, format } });
      return sink.write(isGzipped ? codecs.gzip(chunks) : chunks);
    },
  };
}
