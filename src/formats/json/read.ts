// Runs a task over the records of a file.
import { Separator } from '../../../assembly/json/kinds.js';
import { toData } from '../../columns/to-arrow.js';
import type { Task } from '../../exec/task.js';
import type { Batch, Execution } from '../../plan/plan.js';
import type { PathStep } from '../../sql/functions/json/path.js';
import { mergeShapes, NOTHING, type Shape } from '../../sql/functions/json/shape.js';
import { toArrowType } from '../../types/arrow.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { type Block, parseBlocks, RecordTooLong } from '../common/blocks.js';
import { MAX_RECORD_BYTES, type ReadContext, SampleTooNarrow } from '../common/format.js';
import type { ByteInput } from '../../storage/input.js';
import { withoutVoid } from './infer.js';
import { lastBoundary, type Layout } from './layout.js';
import { parseTask, type Parsing, type Problem, surveyTask } from './tasks.js';
import { Unwrapper } from './unwrap.js';

export interface JsonFile {
  readonly input: ByteInput;
  readonly layout: Layout;
  readonly path: readonly PathStep[];
  readonly context: ReadContext;
}

function recordTooLong(line: number): FlintheadError {
  return new FlintheadError(
    'LIMIT_EXCEEDED',
    `The record at line ${line} is longer than ${MAX_RECORD_BYTES / 2 ** 20} MiB, or a quote or bracket in it is not closed. ` +
      'If it holds the real records, say where with `recordsPath` (--records-path).',
  );
}

/** Each block's output, with the line at which the block starts. A broken document's error comes last, if `checksDocument`. */
async function* eachBlock<Setup, Output extends { lineEnds: number }>(
  { input, layout, path }: JsonFile,
  task: Task<Setup, Block, Output>,
  setup: Setup,
  execution: Execution,
  checksDocument: boolean,
): AsyncGenerator<[Output, number]> {
  const chunks = input.chunks(true);
  const unwrapper = layout.separator === Separator.Commas ? new Unwrapper(chunks, path, layout.lineEnd) : undefined;
  const findBoundary = (block: Block): number => lastBoundary(block, layout.separator);
  let line = 1;
  try {
    for await (const output of parseBlocks(unwrapper?.records() ?? chunks, findBoundary, task, setup, execution)) {
      yield [output, line];
      line += output.lineEnds;
    }
  } catch (error) {
    throw error instanceof RecordTooLong ? recordTooLong(line) : error;
  }
  if (unwrapper?.failure && (checksDocument || unwrapper.failure.code !== 'CORRUPT_FILE')) throw unwrapper.failure;
}

/** Malformed records are passed over: reading reports them. */
export async function surveyFile(file: JsonFile, execution: Execution): Promise<Shape> {
  let all = NOTHING;
  for await (const [{ shape }] of eachBlock(file, surveyTask, file.layout, execution, false))
    all = mergeShapes(all, shape);
  return all;
}

function report({ kind, line, reason, text }: Problem, parsing: Parsing, context: ReadContext): void {
  if (kind === 'misfit' && parsing.isInferred) throw new SampleTooNarrow(`Line ${line}: ${reason}`);
  // Where records are not lines, an unfinished one has swallowed all that follows it.
  if (kind === 'unfinished' && parsing.separator !== Separator.Lines)
    throw new FlintheadError('CORRUPT_FILE', `Line ${line}: ${reason}`);
  context.reject({ line, reason, text });
}

export async function* readRows(file: JsonFile, parsing: Parsing, execution: Execution): AsyncGenerator<Batch> {
  const { context } = file;
  const types = parsing.wanted
    .map((index) => parsing.fields[index].type)
    .map((type) => toArrowType(parsing.isInferred ? withoutVoid(type) : type));
  let hasWarned = false;
  for await (const [{ length, columns, problems, repeatedKey }, line] of eachBlock(
    file,
    parseTask,
    parsing,
    execution,
    true,
  )) {
    for (const problem of problems) report({ ...problem, line: line + problem.line }, parsing, context);
    if (repeatedKey !== undefined && !hasWarned) {
      context.warn(`Some objects have a key twice, such as ${quoteName(repeatedKey)}. The last value was kept.`);
      hasWarned = true;
    }
    if (length) yield { length, columns: columns.map((buffers, position) => toData(buffers, types[position])) };
  }
}
