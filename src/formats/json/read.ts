// The records of a file, in blocks that any thread can parse.
import { Separator } from '../../../assembly/json/kinds.js';
import type { MemoryPool } from '../../memory/pool.js';
import type { Execution, Split } from '../../plan/table-provider.js';
import type { PathStep } from '../../sql/functions/json/path.js';
import { mergeShapes, NOTHING, type Shape } from '../../sql/functions/json/shape.js';
import type { ByteInput } from '../../storage/input.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import {
  blockSplit,
  cutBlocks,
  inTurn,
  type OwnedBlock,
  plainBlock,
  surveyBlocks,
  type TooLong,
} from '../common/blocks.js';
import { MAX_RECORD_BYTES, type ReadContext, SampleTooNarrow } from '../common/format.js';
import { lastBoundary, type Layout } from './layout.js';
import { jsonReader, type ParsedBlock, type Parsing, type Problem, surveyTask } from './tasks.js';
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

/** A broken document shows as the unwrapper's failure, once its blocks have ended. */
function textOf({ input, layout, path }: JsonFile): {
  blocksIn(pool: MemoryPool): AsyncGenerator<OwnedBlock | TooLong>;
  unwrapper: Unwrapper | undefined;
} {
  const chunks = input.chunks(true);
  const unwrapper = layout.separator === Separator.Commas ? new Unwrapper(chunks, path, layout.lineEnd) : undefined;
  return {
    unwrapper,
    blocksIn: (pool) =>
      cutBlocks(unwrapper?.records() ?? chunks, (block) => lastBoundary(block, layout.separator), pool),
  };
}

/** Malformed records are passed over: reading reports them. */
export async function surveyFile(file: JsonFile, execution: Execution): Promise<Shape> {
  const { blocksIn, unwrapper } = textOf(file);
  let [all, line] = [NOTHING, 1];
  for await (const output of surveyBlocks(blocksIn, surveyTask(file.layout), execution)) {
    if (output === 'too long') throw recordTooLong(line);
    all = mergeShapes(all, output.shape);
    line += output.lineEnds;
  }
  if (unwrapper?.failure && unwrapper.failure.code !== 'CORRUPT_FILE') throw unwrapper.failure;
  return all;
}

function report({ kind, line, reason, text }: Problem, parsing: Parsing, context: ReadContext): void {
  if (kind === 'misfit' && parsing.isInferred) throw new SampleTooNarrow(`Line ${line}: ${reason}`);
  // Where records are not lines, an unfinished one has swallowed all that follows it.
  if (kind === 'unfinished' && parsing.separator !== Separator.Lines)
    throw new FlintheadError('CORRUPT_FILE', `Line ${line}: ${reason}`);
  context.reject({ line, reason, text });
}

export async function* jsonSplits(file: JsonFile, parsing: Parsing, pool: MemoryPool): AsyncGenerator<Split> {
  const { context } = file;
  const { blocksIn, unwrapper } = textOf(file);
  let [line, hasWarned] = [1, false];

  function onRead(findings: unknown): void {
    const { problems, repeatedKey, lineEnds } = findings as ParsedBlock;
    for (const problem of problems) report({ ...problem, line: line + problem.line }, parsing, context);
    if (repeatedKey !== undefined && !hasWarned) {
      context.warn(`Some objects have a key twice, such as ${quoteName(repeatedKey)}. The last value was kept.`);
      hasWarned = true;
    }
    line += lineEnds;
  }

  let failure: (() => FlintheadError) | undefined;
  for await (const block of blocksIn(pool)) {
    if (block === 'too long') failure = () => recordTooLong(line);
    else yield blockSplit(block, jsonReader({ parsing, block: plainBlock(block) }), onRead);
  }
  if (failure ?? unwrapper?.failure)
    yield inTurn(() => {
      throw failure?.() ?? unwrapper?.failure;
    });
}
