// One task takes a chunk from its bytes through all operators to the sink.
import { type Column, decodedBytes, storedRows } from '../../columns/column.js';
import { keptCopy } from '../../columns/concat.js';
import { gather } from '../../columns/select.js';
import type { Owner } from '../../memory/pages.js';
import { openSplit, type SplitInput, type SplitReader } from '../../plan/table-provider.js';
import { type Portable, portable, revive } from '../../platform/portable.js';
import { type ColumnId, referencedIds } from '../../sql/expressions/expression.js';
import { type PlainError, plainError } from '../scheduler/messages.js';
import { MORSEL_BYTES, MORSEL_ROWS, rowsPerMorsel, type UnreadColumns } from './chunk.js';
import { type Definitions, Morsel, type MorselSource } from './morsel.js';
import type { OperatorCall, OutputRange } from './operator.js';
import type { PlacedWarning } from './report.js';
import type { ConsumeContext, Consumer } from './sink.js';

/** What all tasks of a pipeline share. */
interface Program {
  readonly definitions: Definitions;
  readonly operators: readonly OperatorCall[];
  readonly consume: Portable<Consumer<unknown>>;
  /** The columns that the sink names. */
  readonly sinkNeeds: readonly ColumnId[];
}

export interface StagedColumns extends Omit<UnreadColumns, 'split'> {
  readonly input: SplitInput;
}

/** Where a task takes over from one that stopped. */
export interface Resumption {
  readonly operator: number;
  readonly range: OutputRange;
}

export interface TaskInput extends ConsumeContext {
  readonly length: number | undefined;
  readonly firstRow: number;
  readonly resident: ReadonlyMap<ColumnId, Column>;
  readonly unread: readonly StagedColumns[];
  readonly resumption: Resumption | undefined;
}

/** A task stops before an operator that would give too many rows, and keeps what is needed to go on. */
export interface Suspension {
  readonly operator: number;
  readonly length: number;
  readonly resident: ReadonlyMap<ColumnId, Column>;
  readonly outputRows: number;
  readonly rowsPerTask: number;
}

export interface TaskOutput {
  readonly rowsRead: number;
  readonly findings: unknown;
  readonly warnings: readonly PlacedWarning[];
  /** What reading found may be the cause of an error, and so is heard first. */
  readonly error?: PlainError;
  readonly suspension?: Suspension;
  readonly consumed?: { readonly length: number; readonly part: unknown };
}

/** How large a morsel may grow before it is split. */
const MAX_GROWN_BYTES = 4 * MORSEL_BYTES;
const MAX_GROWTH = 16;

function sourceOf(input: TaskInput, readers: readonly SplitReader[]): MorselSource {
  const { resident, unread, firstRow } = input;
  return {
    length: input.length ?? readers[0].length,
    firstRow,
    has: (id) => resident.has(id) || unread.some(({ indexes }) => indexes.has(id)),
    read(id, rows) {
      const column = resident.get(id);
      if (column) return rows ? gather(column, rows) : column;
      const position = unread.findIndex(({ indexes }) => indexes.has(id));
      if (position < 0) throw new Error(`Column ${id} is not in this morsel.`);
      const { indexes, rows: left } = unread[position];
      return readers[position].read(
        indexes.get(id) as number,
        left && rows ? { ...gather(left, rows), distinct: true } : (left ?? rows),
      );
    },
  };
}

/** The columns that the operators from one on, and the sink, rest on. */
function neededFrom(index: number, morsel: Morsel, { operators, sinkNeeds }: Program): ColumnId[] {
  return morsel.basisOf([...referencedIds(operators.slice(index).flatMap(({ reads }) => reads)), ...sinkNeeds]);
}

/** How many of an operator's rows each task should give, if they are too many for one. */
function rowsPerTaskOf(index: number, outputRows: number, morsel: Morsel, program: Program): number | undefined {
  const { maxRows, addedBytes = 0 } = program.operators[index];
  if (maxRows) return outputRows > maxRows ? maxRows : undefined;
  if (outputRows <= morsel.length && outputRows * addedBytes <= MAX_GROWN_BYTES) return undefined;
  const rowBytes = neededFrom(index + 1, morsel, program)
    .map((id) => storedRows(morsel.stored(id)))
    .reduce((total, column) => total + decodedBytes(column) / column.length, addedBytes);
  return outputRows > Math.max(MAX_GROWTH * morsel.length, MORSEL_ROWS) || outputRows * rowBytes > MAX_GROWN_BYTES
    ? rowsPerMorsel(rowBytes)
    : undefined;
}

function suspensionAt(
  index: number,
  outputRows: number,
  morsel: Morsel,
  program: Program,
  owner: Owner,
): Suspension | undefined {
  const rowsPerTask = rowsPerTaskOf(index, outputRows, morsel, program);
  if (!rowsPerTask) return undefined;
  const resident = new Map(neededFrom(index, morsel, program).map((id) => [id, keptCopy(morsel.stored(id), owner)]));
  return { operator: index, length: morsel.length, resident, outputRows, rowsPerTask };
}

function run(first: Morsel, program: Program, input: TaskInput): Pick<TaskOutput, 'suspension' | 'consumed'> {
  const { resumption, owner } = input;
  let morsel = first;
  for (let index = resumption?.operator ?? 0; index < program.operators.length && morsel.length > 0; index++) {
    const operator = revive(program.operators[index].operator);
    const range = index === resumption?.operator ? resumption.range : undefined;
    const suspension =
      !range && operator.countRows && suspensionAt(index, operator.countRows(morsel), morsel, program, owner);
    if (suspension) return { suspension };
    morsel = operator.execute(morsel, range);
  }
  return morsel.length ? { consumed: { length: morsel.length, part: revive(program.consume)(morsel, input) } } : {};
}

export const pipelineTask = portable('pipeline', (program: Program) => (input: TaskInput): TaskOutput => {
  const readers = input.unread.map((columns) => openSplit(columns.input));
  const morsel = Morsel.of(sourceOf(input, readers), program.definitions);
  const output = { rowsRead: morsel.length, findings: readers.at(0)?.findings, warnings: morsel.warnings };
  try {
    return { ...output, ...run(morsel, program, input) };
  } catch (error) {
    if (output.findings === undefined) throw error;
    return { ...output, error: plainError(error) };
  }
});
