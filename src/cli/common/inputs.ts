// From a subcommand's arguments to a pipeline and its open files.
import { storeFor } from '#stores';
import type { FileOptions } from '../../api/file-options.js';
import { FileRun } from '../../api/file-run.js';
import type { Inputs } from '../../api/file-set.js';
import { parsePipeline, type Pipeline } from '../../config/pipeline-file.js';
import { readAll } from '../../storage/memory.js';
import type { FileInput } from '../../tables/endpoints.js';
import { FlintheadError } from '../../types/errors.js';
import { type Given, UsageError } from './command.js';
import { type READ_FLAGS, readOptionsOf, type RUN_FLAGS, runOptionsOf, tablePaths } from './flags.js';
import { fetchInput } from './request.js';

export type InputFlags = Given<typeof READ_FLAGS & typeof RUN_FLAGS>;

const LARGEST_PIPELINE = 16 * 2 ** 20;
let isStandardInputTaken = false;

function inputAt(path: string): FileInput {
  if (path !== '-') return path;
  if (isStandardInputTaken) throw new UsageError('Standard input (-) can be given only once.');
  isStandardInputTaken = true;
  return process.stdin;
}

async function pipelineBytes(path: string): Promise<Uint8Array> {
  if (path === '-') return readAll(inputAt(path) as AsyncIterable<Uint8Array>);
  const store = storeFor(path);
  const object = await store.head(path);
  if (object.kind === 'folder' || object.size > LARGEST_PIPELINE)
    throw new FlintheadError('INVALID_PIPELINE', 'This is no pipeline file. The pipeline comes before the input.', {
      place: path,
    });
  return readAll(store.get(object, false));
}

export async function loadPipeline(path: string | undefined): Promise<Pipeline> {
  if (path === undefined) throw new UsageError('Give a PIPELINE file and an INPUT.');
  return parsePipeline(await pipelineBytes(path), {
    name: path === '-' ? 'standard input' : path,
    environment: process.env,
  });
}

/** The library's options for the flags of reading and running. Wrong usage shows here, before any file is read. */
export function optionsOf(flags: InputFlags): FileOptions {
  const tables = Array.from(tablePaths(flags), ([name, paths]) => [name, paths.map(inputAt)] as const);
  return { ...readOptionsOf(flags), ...runOptionsOf(flags), tables: Object.fromEntries(tables) };
}

/** Without paths, a checkpoint's request gives the input. */
export async function openInputs(
  { steps, checkpoint }: Pick<Pipeline, 'steps' | 'checkpoint'>,
  paths: readonly string[],
  options: FileOptions,
): Promise<FileRun> {
  const request = paths.length ? undefined : checkpoint?.request;
  if (!request && paths.length === 0) throw new UsageError('Give an INPUT: a file, a folder, or - for standard input.');
  const input: Inputs = request ? await fetchInput(request) : paths.map(inputAt);
  const format = options.format ?? (request && 'json');
  return FileRun.open(input, steps, { ...options, format, sortFields: checkpoint && true }, 'standard input');
}
