// The rows of a CSV file whose layout and columns are known.
import { toData } from '../../columns/to-arrow.js';
import type { Task } from '../../exec/task.js';
import type { Batch, Execution } from '../../plan/plan.js';
import { toArrowType } from '../../types/arrow.js';
import { STRING, typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { type Block, parseBlocks, RecordTooLong, skipBytes } from '../common/blocks.js';
import { MAX_RECORD_BYTES, type ReadContext, SampleTooNarrow } from '../common/format.js';
import type { ByteInput } from '../../storage/input.js';
import { type CsvColumn, type ParsedBlock, parseTask } from './parse-task.js';
import { lastBoundary } from './records.js';
import type { Layout } from './sniff.js';

export interface CsvFile {
  readonly input: ByteInput;
  readonly layout: Layout;
  readonly context: ReadContext;
  readonly isSampledWhole: boolean;
}

export function recordTooLong(which: string): FlintheadError {
  return new FlintheadError(
    'LIMIT_EXCEEDED',
    `${which} is longer than ${MAX_RECORD_BYTES / 2 ** 20} MiB. Look there for a quote that is not closed.`,
  );
}

/** Each block's output, with the line at which the block starts. */
export async function* eachBlock<Setup, Output extends { lineEnds: number }>(
  { input, layout }: CsvFile,
  task: Task<Setup, Block, Output>,
  setup: Setup,
  execution: Execution,
): AsyncGenerator<[Output, number]> {
  const chunks = skipBytes(input.chunks(true), layout.dataOffset);
  const findBoundary = (block: Block): number => lastBoundary(block, layout.rules.dialect);
  let line = layout.dataLine;
  try {
    for await (const output of parseBlocks(chunks, findBoundary, task, setup, execution)) {
      yield [output, line];
      line += output.lineEnds;
    }
  } catch (error) {
    throw error instanceof RecordTooLong ? recordTooLong(`The record at line ${line}`) : error;
  }
}

function reportOn(
  { misfit, malformed, strayQuotes, shortened }: ParsedBlock,
  line: number,
  context: ReadContext,
): void {
  if (misfit) {
    const { name, type } = misfit.column;
    const guess = type.kind === 'void' ? 'was empty' : `was taken to be ${typeName(type)}`;
    throw new SampleTooNarrow(
      `Line ${line + misfit.line}: the column ${quoteName(name)} ${guess}, but holds ${misfit.value}.`,
    );
  }
  for (const record of malformed) context.reject({ ...record, line: line + record.line });
  if (strayQuotes)
    context.warn('Some fields go on after their closing quote, and were kept as written. See --quote and --escape.');
  for (const name of shortened)
    context.warn(
      `The column ${quoteName(name)} was read as double, so zeros at the end of its numbers are dropped. ` +
        '`schema` (--schema) or `allStrings` (--all-strings) keeps them.',
    );
}

function sliceBatch(batch: Batch, start: number, length: number): Batch {
  return length === batch.length ? batch : { length, columns: batch.columns.map((data) => data.slice(start, length)) };
}

export async function* readRows(
  file: CsvFile,
  wanted: readonly CsvColumn[],
  watched: readonly CsvColumn[],
  execution: Execution,
): AsyncGenerator<Batch> {
  const { layout, context } = file;
  const isDeclared = context.schema !== undefined;
  const parsing = { ...layout.rules, wanted, watched, isDeclared, timeZone: context.timeZone };
  const types = wanted.map(({ type }) => toArrowType(type.kind === 'void' ? STRING : type));
  // Spreadsheets leave rows of bare delimiters below a table. They count as rows only if a value follows.
  let empty: Batch[] = [];
  for await (const [block, line] of eachBlock(file, parseTask, parsing, execution)) {
    reportOn(block, line, context);
    const batch = {
      length: block.length,
      columns: block.columns.map((buffers, index) => toData(buffers, types[index])),
    };
    const filled = isDeclared ? block.length : block.length - block.emptyAtEnd;
    if (filled) {
      yield* empty;
      yield sliceBatch(batch, 0, filled);
      empty = [];
    }
    if (filled < block.length) empty.push(sliceBatch(batch, filled, block.emptyAtEnd));
  }
  const count = empty.reduce((total, { length }) => total + length, 0);
  if (count) context.warn(`${count} empty ${count === 1 ? 'row' : 'rows'} at the end of the file did not count.`);
}
