// A flow is chunks with row-by-row work still to be done on them. Draining it does all that work
// in one task a chunk.
import type { Data } from '../columns/from-arrow.js';
import { toData } from '../columns/to-arrow.js';
import { type ColumnId, partsOf, type Reference, referencedIds } from '../sql/expressions/expression.js';
import { toArrowType } from '../types/arrow.js';
import { type BatchInput, type BatchOutput, batchTask, type Program } from './batch-task.js';
import { type Chunk, CHUNK_BYTES, CHUNK_ROWS, columnBytes, resize, splitChunk } from './chunk.js';
import type { Job } from './job.js';
import type { Definition } from './pipeline-frame.js';
import { type Assignment, runTasks } from './schedule.js';
import { type Stage, stageExpressions, stageResults } from './stages.js';

export interface Flow {
  /** Chunks in an array have their final sizes. */
  readonly chunks: AsyncIterable<Chunk> | readonly Chunk[];
  readonly definitions: ReadonlyMap<ColumnId, Definition>;
  readonly stages: readonly Stage[];
}

export function flowOf(chunks: Flow['chunks'], ...stages: Stage[]): Flow {
  return { chunks, definitions: new Map(), stages };
}

/** Every part of an expression takes memory for each row until its task ends, so large programs get smaller chunks. */
const MAX_CELLS = 256 * CHUNK_ROWS;
const MIN_ROWS = 256;
/** The scheduler needs to know when the end is this near. */
const LOOKAHEAD = 3;

async function* withFollowing(
  chunks: AsyncIterable<Chunk> | readonly Chunk[],
  lookahead: number,
): AsyncGenerator<[Chunk, number]> {
  const held: Chunk[] = [];
  for await (const chunk of chunks) {
    held.push(chunk);
    if (held.length > lookahead) yield [held.shift() as Chunk, Infinity];
  }
  for (const [index, chunk] of held.entries()) yield [chunk, held.length - 1 - index];
}

/** An explode repeats a row's other columns for each element, so wide rows may grow less. */
function mostExplodedRows(chunk: Chunk, ids: readonly ColumnId[]): number {
  const rowBytes = ids.reduce((total, id) => total + columnBytes(chunk, id), 0) / chunk.length;
  return Math.max(Math.min((4 * CHUNK_BYTES) / rowBytes, 16 * CHUNK_ROWS), chunk.length);
}

function toChunk(input: Chunk, output: BatchOutput, program: Program): Chunk {
  const columns = new Map<ColumnId, readonly Data[]>();
  if (output.length === 0) return { length: 0, columns };
  program.made.forEach(({ id, type }, index) => columns.set(id, [toData(output.made[index], toArrowType(type))]));
  program.passed.forEach(({ id }, index) => {
    const pieces = input.columns.get(id) as readonly Data[];
    columns.set(id, output.passed ? [toData(output.passed[index], pieces[0].type, pieces[0])] : pieces);
  });
  return { length: output.length, columns };
}

/** Chunks that hold at least the wanted columns. */
export async function* drain(
  { chunks, definitions, stages }: Flow,
  wanted: readonly Reference[],
  job: Job,
): AsyncGenerator<Chunk> {
  if (definitions.size === 0 && stages.length === 0) return yield* chunks;
  const outputs = [...new Map(wanted.map((column) => [column.id, column])).values()];
  const added = new Set(stages.flatMap(stageResults));
  const isMade = (id: ColumnId): boolean => definitions.has(id) || added.has(id);
  const program: Program = {
    definitions,
    stages,
    made: outputs.filter(({ id }) => isMade(id)),
    passed: outputs.filter(({ id }) => !isMade(id)),
  };
  const expressions = [
    ...Array.from(definitions.values(), ({ expression }) => expression),
    ...stages.flatMap(stageExpressions),
  ];
  const changesRows = stages.some((stage) => stage.kind !== 'compute');
  const read = [...new Set(referencedIds([...expressions, ...(changesRows ? program.passed : [])]))].filter(
    (id) => !isMade(id),
  );
  const maxRows = Math.max(Math.floor(MAX_CELLS / partsOf(expressions).size), MIN_ROWS);
  const sized = Symbol.asyncIterator in chunks ? resize(chunks, maxRows) : chunks;

  async function* assignments(): AsyncGenerator<Assignment<BatchInput, BatchOutput, Chunk | Chunk[]>> {
    for await (const [chunk, following] of withFollowing(sized, job.threads > 1 ? LOOKAHEAD : 0)) {
      const most = added.size ? mostExplodedRows(chunk, read) : Infinity;
      const finish = (output: BatchOutput): Chunk | Chunk[] => {
        if (output.gaveUp) return splitChunk(chunk, Math.ceil((2 * output.length) / most));
        job.report.lose(output.losses);
        return toChunk(chunk, output, program);
      };
      yield {
        following,
        input: (forWorker) => ({ ...job.frameInput(chunk, read, forWorker), maxRows: most }),
        finish,
      };
    }
  }
  for await (const result of runTasks(batchTask, program, assignments(), job)) {
    if (Array.isArray(result)) yield* drain({ chunks: result, definitions, stages }, wanted, job);
    else if (result.length) yield result;
  }
}
