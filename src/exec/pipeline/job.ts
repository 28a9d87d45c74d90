import { type Dictionary, loadDictionary } from '../../columns/from-arrow.js';
import { MemoryPool, type Reservation } from '../../memory/pool.js';
import type { DictionaryEncoding } from '../../memory/record.js';
import type { StagingContext } from '../../plan/table-provider.js';
import type { TaskContext } from '../scheduler/schedule.js';
import { ReportBuilder } from './report.js';

/** One run of a plan. */
export class Job implements TaskContext {
  readonly memory: MemoryPool;
  private readonly dictionaryMemory: Reservation;
  /** The Arrow dictionaries that results share, by their tokens. */
  private readonly dictionaries: Dictionary[] = [];
  private readonly known = new Map<Dictionary, { token: number; shared?: DictionaryEncoding }>();

  constructor(
    readonly threads: number,
    readonly signal: AbortSignal | undefined,
    readonly report = new ReportBuilder(),
    memoryLimit = Infinity,
  ) {
    this.memory = new MemoryPool(memoryLimit);
    this.dictionaryMemory = this.memory.reserve();
  }

  readonly dictionaryNamed = (token: number): Dictionary => this.dictionaries[token];

  stagingContext(forWorker: boolean): StagingContext {
    return { forWorker, loadDictionary: (...args) => this.loadDictionary(...args) };
  }

  /** Its memory is given back as soon as no task runs any more. */
  end(): void {
    this.memory.close();
  }

  private loadDictionary(dictionary: Dictionary, rows: number, lasting: boolean): DictionaryEncoding {
    // One with more values than the morsel has rows surely serves other morsels too.
    const isShared = dictionary.length > rows;
    if (!isShared && !lasting) return loadDictionary(dictionary);
    const entry = this.known.get(dictionary) ?? { token: this.dictionaries.push(dictionary) - 1 };
    this.known.set(dictionary, entry);
    const load = (): DictionaryEncoding => ({ ...loadDictionary(dictionary), token: entry.token, isShared });
    return isShared ? (entry.shared ??= this.dictionaryMemory.keep(load)) : load();
  }
}
