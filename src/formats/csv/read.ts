// The rows of a CSV file whose layout and columns are known.
import { bytesAt } from '../../memory/pages.js';
import type { MemoryPool } from '../../memory/pool.js';
import type { Execution, Split } from '../../plan/table-provider.js';
import type { ByteInput } from '../../storage/input.js';
import { typeName } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import {
  type Block,
  blockSplit,
  cutBlocks,
  inTurn,
  type OwnedBlock,
  plainBlock,
  skipBytes,
  surveyBlocks,
  type TooLong,
} from '../common/blocks.js';
import { MAX_RECORD_BYTES, type ReadContext, SampleTooNarrow } from '../common/format.js';
import type { Profile } from './infer.js';
import { type CsvColumn, csvReader, type ParsedBlock, type Parsing, profileTask } from './parse-task.js';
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

function blocksOf({ input, layout }: CsvFile, pool: MemoryPool): AsyncGenerator<OwnedBlock | TooLong> {
  return cutBlocks(
    skipBytes(input.chunks(true), layout.dataOffset),
    (block) => lastBoundary(block, layout.rules.dialect),
    pool,
  );
}

/** For each block, the profiles of the columns at these indexes. */
export async function* profilesOf(
  file: CsvFile,
  indexes: readonly number[],
  execution: Execution,
): AsyncGenerator<Profile[]> {
  let line = file.layout.dataLine;
  for await (const output of surveyBlocks(
    (pool) => blocksOf(file, pool),
    profileTask({ ...file.layout.rules, indexes }),
    execution,
  )) {
    if (output === 'too long') throw recordTooLong(`The record at line ${line}`);
    yield output.profiles;
    line += output.lineEnds;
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

const [TAB, LINE_FEED, RETURN, SPACE] = [0x09, 0x0a, 0x0d, 0x20];

/** Whether a block has a value at all, and whether its last record has one. */
function valuesIn({ address, size }: Block, delimiter: string): { hasValue: boolean; endsWithValue: boolean } {
  const bytes = bytesAt(address, size);
  const blanks = [TAB, LINE_FEED, RETURN, SPACE, delimiter.charCodeAt(0)];
  const last = bytes.findLastIndex((byte) => !blanks.includes(byte));
  const lineEnd = bytes.subarray(last + 1).findIndex((byte) => byte === LINE_FEED || byte === RETURN);
  const rest = lineEnd < 0 ? 0 : size - (last + 1 + lineEnd);
  return {
    hasValue: last >= 0,
    endsWithValue:
      last >= 0 && (rest <= 1 || (rest === 2 && bytes[size - 2] === RETURN && bytes[size - 1] === LINE_FEED)),
  };
}

export async function* csvSplits(
  file: CsvFile,
  wanted: Parsing['wanted'],
  watched: readonly CsvColumn[],
  pool: MemoryPool,
): AsyncGenerator<Split> {
  const { layout, context } = file;
  const isDeclared = context.schema !== undefined;
  const parsing = { ...layout.rules, wanted, watched, isDeclared, timeZone: context.timeZone };
  let [line, emptyRows] = [layout.dataLine, 0];
  const splitOf = (block: OwnedBlock, endsFile: boolean): Split =>
    blockSplit(block, csvReader({ parsing, block: plainBlock(block), endsFile }), (findings) => {
      const parsed = findings as ParsedBlock;
      reportOn(parsed, line, context);
      line += parsed.lineEnds;
      emptyRows += parsed.emptyAtEnd;
    });

  // Spreadsheets leave rows of bare delimiters below a table. They count as rows only if a value follows.
  const waiting: OwnedBlock[] = [];
  for await (const block of blocksOf(file, pool)) {
    const { hasValue, endsWithValue } =
      block === 'too long' || isDeclared
        ? { hasValue: true, endsWithValue: true }
        : valuesIn(block, parsing.dialect.delimiter);
    if (hasValue) yield* waiting.splice(0).map((earlier) => splitOf(earlier, false));
    if (block === 'too long')
      yield inTurn(() => {
        throw recordTooLong(`The record at line ${line}`);
      });
    else if (endsWithValue) yield splitOf(block, false);
    else waiting.push(block);
  }
  if (waiting.length === 0) return;
  yield* waiting.map((block) => splitOf(block, true));
  yield inTurn(() => {
    if (emptyRows)
      context.warn(`${emptyRows} empty ${emptyRows === 1 ? 'row' : 'rows'} at the end of the file did not count.`);
  });
}
