import { LARGE_BYTES } from '../../exec/arrow/tables.js';
import type { Execution } from '../../plan/table-provider.js';
import { NOTHING, type Shape } from '../../sql/functions/json/shape.js';
import { Kinds } from '../../sql/functions/json/tape.js';
import { type ByteInput, bytesInput } from '../../storage/input.js';
import { toArrowField } from '../../types/arrow.js';
import { type FileProvider, MAX_RECORD_BYTES, type ReadContext } from '../common/format.js';
import { holdsBareValues, inferFields, withoutVoid } from './infer.js';
import { layoutOf } from './layout.js';
import { type JsonFile, jsonSplits, surveyFile } from './read.js';
import { readRecordsPath } from './unwrap.js';

const SNIFFED_BYTES = 2 ** 16;
const FILE_SAMPLE_BYTES = 2 ** 19;
/** A stream has no second chance, so more of it is looked at. */
const STREAM_SAMPLE_BYTES = 2 ** 22;

/** For a guess at the number of rows. */
const TYPICAL_MEMBER_BYTES = 24;

interface Sample {
  readonly shape: Shape;
  readonly isWhole: boolean;
}

/** Looks further for as long as it finds no whole record. */
async function sampleOf(file: JsonFile): Promise<Sample> {
  const { input, context } = file;
  for (let size = input.rereadable ? FILE_SAMPLE_BYTES : STREAM_SAMPLE_BYTES; ; size *= 4) {
    const head = await input.peek(size);
    const isWhole = head.length < size;
    const shape = await surveyFile(
      { ...file, input: bytesInput(input.name, head) },
      { ...context.execution, threads: 1 },
    );
    if (isWhole || shape.seen & ~Kinds.Fault || size >= MAX_RECORD_BYTES) return { shape, isWhole };
    if (input.rereadable && size >= STREAM_SAMPLE_BYTES)
      return { shape: await surveyFile(file, context.execution), isWhole: true };
  }
}

function sourceOf(file: JsonFile, { shape, isWhole }: Sample): FileProvider {
  const { input, layout, context } = file;
  const { schema, options, timeZone } = context;
  const isInferred = !schema;
  const isBare = holdsBareValues(shape) && (isInferred || schema.length === 1);
  const fields = schema ?? inferFields(shape, isBare, options);
  const inferFully = async (execution: Execution): Promise<FileProvider> =>
    sourceOf(file, { shape: await surveyFile(file, execution), isWhole: true });
  return {
    fields: fields.map(({ name, type }) => toArrowField(name, isInferred ? withoutVoid(type) : type)),
    statistics: {
      rows: input.size && input.size / (TYPICAL_MEMBER_BYTES * fields.length),
      isLarge: (input.size ?? Infinity) >= LARGE_BYTES / 2,
    },
    scan: ({ columns: wanted, memory }) =>
      jsonSplits(file, { ...layout, fields, wanted, isBare, isInferred, timeZone }, memory),
    ...(isInferred && !isWhole ? { inferFully, mayGainFields: true } : {}),
  };
}

export async function openJson(input: ByteInput, context: ReadContext, isNamedLines: boolean): Promise<FileProvider> {
  const path = readRecordsPath(context.options.recordsPath);
  const head = await input.peek(SNIFFED_BYTES);
  if (head.length === 0) context.warn('The file is empty, so it gives no rows.');
  const layout = layoutOf(head, isNamedLines, path.length > 0);
  const file = { input, layout, path, context };
  // A schema of several fields says all there is to know, and may be the way around a limit of inference.
  if (context.schema && context.schema.length !== 1) return sourceOf(file, { shape: NOTHING, isWhole: true });
  return sourceOf(file, await sampleOf(file));
}
