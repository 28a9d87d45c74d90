// Batches as the bytes of a file.
import { files } from '#files';
import type { RecordBatch, Schema } from 'apache-arrow';
import { checkOptions, invalidOption, WRITE_RULES } from './check-options.js';
import type { WriteContext } from './format.js';
import { FORMAT_NAMES, formatOfPath, FORMATS, hasGzipExtension, loadFormat } from './formats.js';
import type { WriteOptions } from './options.js';

export type Encoder = (
  batches: AsyncIterable<RecordBatch>,
  schema: Schema,
  context: Omit<WriteContext, 'options'>,
) => AsyncIterable<Uint8Array>;

/** Checks the options at once. `path` is empty for a stream. */
export async function encoderFor(path: string, given: WriteOptions): Promise<Encoder> {
  checkOptions(given, WRITE_RULES);
  const format = given.format ?? formatOfPath(path);
  if (!format)
    throw invalidOption(
      `${path ? `The name ${path} does not tell` : 'Nothing tells'} which format to write. ` +
        `Give \`format\` (--to), one of ${FORMAT_NAMES.join(', ')}.`,
    );
  const { compression = 'none' } = given;
  const { codecs } = FORMATS[format];
  const allowed = ['none', ...(codecs ?? ['gzip'])];
  if (!allowed.includes(compression))
    throw invalidOption(`The compression of ${format} is one of ${allowed.join(', ')}, and not ${compression}.`);
  const csvOption = (['excel', 'delimiter', 'header'] as const).find((name) => given[name] !== undefined);
  if (csvOption && format !== 'csv' && format !== 'tsv')
    throw invalidOption(`\`${csvOption}\` is for writing CSV, but the output is ${format}.`);
  const isGzipped = hasGzipExtension(path) || (!codecs && compression === 'gzip');
  const writer = await loadFormat(format);
  return (batches, schema, context) => {
    const chunks = writer.write(batches, schema, { ...context, options: { ...given, format } });
    return isGzipped ? files.gzip(chunks) : chunks;
  };
}
