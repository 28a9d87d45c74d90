// Runs pipelines into a sink: one task for each chunk, whose parts are combined in the order of the chunks.
import type { Reservation } from '../../memory/pool.js';
import type { StagingContext } from '../../plan/table-provider.js';
import { type ColumnId, partsOf, referencedIds } from '../../sql/expressions/expression.js';
import { errorOf, type Task } from '../scheduler/messages.js';
import { type Assignment, collect, type Done, runTasks } from '../scheduler/schedule.js';
import { type Chunk, MORSEL_ROWS, rangesOf, type UnreadColumns } from './chunk.js';
import type { Job } from './job.js';
import { type Definitions, unaliased } from './morsel.js';
import { type OperatorCall, slicing } from './operator.js';
import type { Pipeline, Pipelines } from './pipeline.js';
import type { Sink } from './sink.js';
import {
  pipelineTask,
  type Resumption,
  type StagedColumns,
  type Suspension,
  type TaskInput,
  type TaskOutput,
} from './task.js';

/** Every part of an expression takes memory for each row until its task ends, so large programs get smaller morsels. */
const MAX_CELLS = 256 * MORSEL_ROWS;
const MIN_ROWS = 256;
/** The scheduler needs to know when the end is this near. */
const LOOKAHEAD = 3;

async function* withFollowing<T>(
  items: AsyncIterable<T> | Iterable<T>,
  lookahead: number,
): AsyncGenerator<[T, number]> {
  const held: T[] = [];
  for await (const item of items) {
    held.push(item);
    if (held.length > lookahead) yield [held.shift() as T, Infinity];
  }
  for (const [index, item] of held.entries()) yield [item, held.length - 1 - index];
}

function withBoundedMorsels({ definitions, operators }: Pipeline): readonly OperatorCall[] {
  const expressions = [
    ...Array.from(definitions.values(), ({ expression }) => expression),
    ...operators.flatMap(({ reads }) => reads),
  ];
  const calls = [...partsOf(expressions)].filter(({ kind }) => kind === 'call').length;
  const maxRows = Math.max(Math.floor(MAX_CELLS / calls), MIN_ROWS);
  return maxRows < 2 * MORSEL_ROWS
    ? [{ operator: slicing(undefined), reads: [], rows: 'fewer', maxRows }, ...operators]
    : operators;
}

type Work = Chunk & { readonly resumption?: Resumption };

function* resumptionsOf({ operator, length, resident, outputRows, rowsPerTask }: Suspension): Generator<Work> {
  for (const range of rangesOf(outputRows, rowsPerTask))
    yield { length, resident, unread: [], resumption: { operator, range } };
}

/** What became of a chunk. */
interface Outcome {
  readonly chunk: Chunk;
  readonly output: TaskOutput;
  readonly memory: Reservation;
  readonly inPlace: readonly UnreadColumns[];
}

class PipelineRun<Part, Result> {
  private readonly definitions: Definitions;
  private readonly operators: readonly OperatorCall[];
  private readonly task: Task<TaskInput, TaskOutput>;
  private readonly alwaysRead: readonly ColumnId[];

  constructor(
    pipeline: Pipeline,
    private readonly sink: Sink<Part, Result>,
    private readonly job: Job,
  ) {
    const { definitions } = pipeline;
    const operators = withBoundedMorsels(pipeline);
    const sinkReads = referencedIds(sink.reads ?? []);
    [this.definitions, this.operators] = [definitions, operators];
    this.alwaysRead = [...sinkReads, ...referencedIds(operators.flatMap(({ reads }) => reads))];
    this.task = pipelineTask({
      definitions,
      operators,
      consume: sink.consume,
      sinkNeeds: [...sinkReads, ...sink.passes],
    });
  }

  async *results(chunks: AsyncIterable<Work> | Iterable<Work>): AsyncGenerator<Result> {
    for await (const outcome of runTasks(this.task, this.assignments(chunks), this.job)) yield* this.combine(outcome);
  }

  private async *assignments(
    chunks: AsyncIterable<Work> | Iterable<Work>,
  ): AsyncGenerator<Assignment<TaskInput, TaskOutput, Outcome> | Done<Outcome>> {
    const { sink, job } = this;
    for await (const [chunk, following] of withFollowing(chunks, job.threads > 1 ? LOOKAHEAD : 0)) {
      const [memory, inPlace] = [job.memory.reserve(), this.columnsInPlace(chunk)];
      const left = new Set(inPlace.flatMap(({ indexes }) => [...indexes.keys()]));
      const finish = (output: TaskOutput): Outcome => ({ chunk, output, memory, inPlace });
      const { length, firstRow = 0, resumption } = chunk;
      const isUntouched =
        this.operators.length === 0 && sink.passes.every((id) => left.has(id)) && !inPlace.some(({ rows }) => rows);
      if (sink.inPlace && isUntouched && length) {
        yield {
          result: finish({
            rowsRead: length,
            findings: undefined,
            warnings: [],
            consumed: { length, part: sink.inPlace.untouched },
          }),
        };
        continue;
      }
      const needed = this.neededColumns(left);
      const only = <T>(columns: ReadonlyMap<ColumnId, T>): Map<ColumnId, T> =>
        new Map([...columns].filter(([id]) => needed.has(id)));
      const stagings: ((context: StagingContext) => StagedColumns)[] = [];
      for (const { split, indexes: all, rows } of chunk.unread) {
        const indexes = only(all);
        const stage = await split.prepare([...new Set(indexes.values())]);
        stagings.push((context) => ({ input: stage(context), indexes, rows }));
      }
      const input = (forWorker: boolean): TaskInput => {
        const context = job.stagingContext(forWorker);
        const unread = stagings.map((stage) => stage(context));
        return {
          length,
          firstRow,
          resident: only(chunk.resident),
          unread,
          resumption,
          owner: memory.owner,
          inPlace: left,
        };
      };
      yield { input, finish, following };
    }
  }

  private columnsInPlace({ unread }: Chunk): UnreadColumns[] {
    const { inPlace, passes } = this.sink;
    if (!inPlace || this.operators.some(({ rows }) => rows === 'repeated')) return [];
    return unread.map((columns) => {
      const accepted = passes.flatMap((id) => {
        const index = columns.indexes.get(unaliased(id, this.definitions));
        return index !== undefined && inPlace.accepts(columns, index) ? [[id, index] as const] : [];
      });
      return { ...columns, indexes: new Map(accepted) };
    });
  }

  /** All that a task may come to read, directly or through a definition. */
  private neededColumns(inPlace: ReadonlySet<ColumnId>): Set<ColumnId> {
    const { sink, operators } = this;
    const mayBeSplit = operators.some(({ maxRows, addedBytes }) => maxRows ?? addedBytes);
    const staysUnread = sink.inPlace?.survivesFilters ? !mayBeSplit : operators.every(({ rows }) => rows === 'same');
    const needed = new Set([...this.alwaysRead, ...sink.passes.filter((id) => !staysUnread || !inPlace.has(id))]);
    for (const id of needed) this.definitions.get(id)?.needs.forEach((other) => needed.add(other));
    return needed;
  }

  private async *combine({ chunk, output, memory, inPlace }: Outcome): AsyncGenerator<Result> {
    const { rowsRead, findings, warnings, error, suspension, consumed } = output;
    if (chunk.length === undefined) chunk.unread[0].split.onRead?.(rowsRead, findings);
    if (error) throw errorOf(error);
    this.job.report.add(warnings);
    chunk.release?.();
    if (suspension) yield* this.results(resumptionsOf(suspension));
    if (consumed) yield* this.sink.combine(consumed.part as Part, { length: consumed.length, memory, inPlace }) ?? [];
    if (!consumed || !this.sink.keepsMemory) memory.release();
  }
}

export async function* runPipelines<Part, Result>(
  pipelines: Pipelines,
  sink: Sink<Part, Result>,
  job: Job,
): AsyncGenerator<Result> {
  for (const pipeline of pipelines) {
    yield* new PipelineRun(pipeline, sink, job).results(pipeline.chunks);
    for (const held of pipeline.memory) held.release();
  }
  yield* sink.finalize?.() ?? [];
}

/** For a sink that gives nothing as it goes. */
export async function drain<Part>(pipelines: Pipelines, sink: Sink<Part, never>, job: Job): Promise<void> {
  await collect(runPipelines(pipelines, sink, job));
}
