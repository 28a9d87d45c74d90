import { withOwner } from '../memory/arena.js';
import type { Column } from '../columns/column.js';
import { type Dictionary, loadDictionary } from '../columns/from-arrow.js';
import { loadPieces } from '../columns/load-pieces.js';
import { newOwner, releasePages } from '../memory/pages.js';
import type { Execution } from '../plan/plan.js';
import type { ColumnId } from '../sql/expressions/expression.js';
import type { Chunk } from './chunk.js';
import type { FrameInput } from './pipeline-frame.js';
import type { ReportBuilder } from './report.js';
import type { Spill } from './spill.js';
import { guarded } from './task.js';

/** One run of a plan. */
export class Job implements Execution {
  /** Holds what keyed operators keep in shared memory, until the job ends. */
  readonly owner = newOwner();
  private readonly dictionaries = new WeakMap<Dictionary, Column>();

  constructor(
    readonly threads: number,
    readonly signal: AbortSignal | undefined,
    readonly report: ReportBuilder,
    readonly spill: Spill,
  ) {}

  /** Runs kernels on the main thread, and keeps what they make. */
  keep<T>(work: () => T): T {
    return guarded(() => withOwner(this.owner, work));
  }

  /** A task's view of a chunk. A worker cannot reach Arrow's buffers, so for one the columns are copied now. */
  frameInput(chunk: Chunk, ids: readonly ColumnId[], forWorker: boolean): FrameInput {
    const get = (id: ColumnId): Column | undefined => chunk.resident?.get(id) ?? this.load(chunk, id);
    return { length: chunk.length, columns: forWorker ? new Map(ids.map((id) => [id, get(id)])) : { get } };
  }

  end(): void {
    releasePages(this.owner);
    this.spill.end();
  }

  private load({ columns, length }: Chunk, id: ColumnId): Column | undefined {
    const loaded = new Map<Dictionary, Column>();
    const dictionaryOf = (dictionary: Dictionary): Column => {
      // One with more values than the chunk has rows surely serves other chunks too.
      const isShared = dictionary.length > length;
      const cache = isShared ? this.dictionaries : loaded;
      const values =
        cache.get(dictionary) ??
        (isShared ? withOwner(this.owner, () => loadDictionary(dictionary)) : loadDictionary(dictionary));
      cache.set(dictionary, values);
      return values;
    };
    const pieces = columns.get(id);
    return pieces && loadPieces(pieces, dictionaryOf);
  }
}
