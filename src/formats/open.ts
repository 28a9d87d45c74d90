// One file, from its bytes to a source of rows.
import { readyWorkers } from '../exec/scheduler/workers.js';
import type { Execution, Split } from '../plan/table-provider.js';
import type { ByteInput } from '../storage/input.js';
import { abridge, FlintheadError, placed } from '../types/errors.js';
import { readSchema } from '../types/schema.js';
import {
  type FileProvider,
  type MalformedRecord,
  type ReadContext,
  type Retyping,
  SampleTooNarrow,
} from './common/format.js';
import type { ReadOptions } from './common/options.js';
import { formatOfPath, formatOfSignature, formatOfText, FORMATS, loadFormat } from './formats.js';
import { gunzipped } from './gzip.js';
import { asUtf8 } from './text.js';

/** A record of a file that could not be read. */
export interface BadRecord extends MalformedRecord {
  readonly file: string;
}

/** What all the files of a run share. */
export interface Reading {
  readonly timeZone: string;
  readonly execution: Execution;
  warn(place: string, message: string): void;
  /** Without it, a malformed record is an error. */
  readonly onMalformed: ((record: BadRecord) => void) | undefined;
}

const SIGNATURE_BYTES = 8;
const SNIFFED_BYTES = 65_536;
/** For a file of this size the workers start at once, and so boot while the job is planned. */
const LARGE_FILE_BYTES = 8 * 2 ** 20;

async function openFormat(stored: ByteInput, context: ReadContext): Promise<FileProvider> {
  const bytes = await gunzipped(stored);
  const named =
    context.options.format ?? formatOfSignature(await bytes.peek(SIGNATURE_BYTES)) ?? formatOfPath(stored.name);
  if (named && !FORMATS[named].isText) {
    if (context.schema || context.options.allStrings)
      context.warn('This format carries its own types, so they were kept. A CastColumns step changes them.');
    return (await loadFormat(named)).open(bytes, { ...context, schema: undefined });
  }
  const text = await asUtf8(bytes, context);
  return (await loadFormat(named ?? formatOfText(await text.peek(SNIFFED_BYTES)))).open(text, context);
}

function malformed({ line, reason, text }: MalformedRecord): FlintheadError {
  const advice = 'To set such records aside and go on, use `onMalformed` (--rejects).';
  return new FlintheadError(
    'MALFORMED_RECORD_IN_PARSING',
    `Line ${line}: ${reason} The record is ${JSON.stringify(abridge(text))}. ${advice}`,
  );
}

function cannotWiden({ code, message }: SampleTooNarrow): FlintheadError {
  const advice = 'Give `schema` (--schema) or `allStrings` (--all-strings), or read from a file.';
  return new FlintheadError(code, `${message} A stream cannot be read again with wider types. ${advice}`);
}

/** The source has `inferFully` only if it can be read again, and only then throws `SampleTooNarrow`. */
export async function openFile(input: ByteInput, options: ReadOptions, reading: Reading): Promise<FileProvider> {
  const { name, rereadable, size = 0 } = input;
  if (size >= LARGE_FILE_BYTES) readyWorkers(reading.execution.threads - 1);
  // A file may be read more than once, and each record is still rejected only once.
  let [met, rejected] = [0, 0];
  const context: ReadContext = {
    options,
    schema: options.schema === undefined ? undefined : readSchema(options.schema),
    timeZone: reading.timeZone,
    execution: reading.execution,
    warn: (message) => reading.warn(name, message),
    reject(record) {
      if (!reading.onMalformed) throw malformed(record);
      if (++met <= rejected) return;
      rejected = met;
      reading.onMalformed({ file: name, ...record });
    },
  };
  const fail = (error: unknown): never => {
    if (!(error instanceof SampleTooNarrow)) throw placed(name, error);
    throw rereadable ? error : placed(name, cannotWiden(error));
  };
  const guard = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      fail(error);
    }
  };
  const named = (source: FileProvider): FileProvider => ({
    ...source,
    fields: source.fields,

    inferFully: source.inferFully && rereadable ? (execution) => fullyInferred(source, execution) : undefined,
    retyping: source.retyping && retyping(source.retyping),
    async *scan(request): AsyncGenerator<Split> {
      met = 0;
      try {
        for await (const split of source.scan(request))
          yield split.onRead ? { ...split, onRead: (...found) => guard(() => split.onRead?.(...found)) } : split;
      } catch (error) {
        fail(error);
      }
    },
  });
  const retyping = ({ accepts, apply }: Retyping): Retyping => ({ accepts, apply: (types) => named(apply(types)) });
  const fullyInferred = async (source: FileProvider, execution: Execution): Promise<FileProvider> =>
    named((await source.inferFully?.(execution).catch(fail)) ?? source);
  return named(await openFormat(input, context).catch(fail));
}
