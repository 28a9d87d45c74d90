// Shares tasks between the workers and the main thread, and gives their outputs in order.
import { platform } from '#platform';
import { allocateFilled, guarded, withOwner } from '../../memory/arena.js';
import { newOwner, releasePages } from '../../memory/pages.js';
import type { MemoryPool } from '../../memory/pool.js';
import type { Execution } from '../../plan/table-provider.js';
import { revive } from '../../platform/portable.js';
import { explained } from '../../types/errors.js';
import { claim, type Task } from './messages.js';
import { type PoolWorker, readyWorkers } from './workers.js';

export interface TaskContext extends Execution {
  /** It is not given back while tasks run. */
  readonly memory: MemoryPool;
}

/** One piece of work. */
export interface Assignment<Input, Output, Result> {
  /**
   * Called on the main thread, in an arena that lasts until the task is done. For a worker it
   * must give plain data; otherwise it may put off copying until the task asks.
   */
  input(forWorker: boolean): Input;
  finish(output: Output): Result;
  /** How many more assignments follow, if that is known. */
  readonly following?: number;
}

/** Stands in line for work that needs no task. */
export interface Done<Result> {
  readonly result: Result;
}

/** A worker holds enough tasks to stay busy while the main thread does one of its own. */
const MAX_BACKLOG = 3;
/** How many outputs, for each thread, may wait behind one that is not done. */
const MAX_WAITING = 6;
const LONGEST_BLOCKING_MS = 12;
const MAX_HANDING_SHARE = 0.75;
const RETRY_HANDING_EVERY = 16;

let lastKey = 0;
let lastYield = 0;

async function yieldToEventLoop(): Promise<void> {
  await platform.yieldToEventLoop();
  lastYield = performance.now();
}

/** Between pieces of work on the calling thread, so that a page stays responsive. */
export function yieldIfDue(): Promise<void> | undefined {
  return performance.now() - lastYield > LONGEST_BLOCKING_MS ? yieldToEventLoop() : undefined;
}

interface Pending<Result> {
  /** Gives the result, or throws the task's error. */
  outcome?: () => Result;
  /** The worker has answered. */
  done?: Promise<void>;
  /** Does the task here, unless its worker has started it. */
  steal?: (() => boolean) | undefined;
}

const thrower = (error: unknown) => (): never => {
  throw explained(error);
};

/** Keeps the best time of some work, which neither a cold start nor a pause spoils. */
class Stopwatch {
  best = Infinity;
  count = 0;

  time<T>(work: () => T): T {
    const start = performance.now();
    const result = work();
    this.best = Math.min(this.best, performance.now() - start);
    this.count++;
    return result;
  }
}

class Dispatcher<Input, Output> {
  private readonly key = ++lastKey;
  private readonly briefed = new Set<PoolWorker>();
  private readonly doing = new Stopwatch();
  private readonly handing = new Stopwatch();

  constructor(private readonly task: Task<Input, Output>) {}

  /** Copying a task's input for a worker can take as long as doing it. Now and then that is tried again. */
  get gainsFromWorkers(): boolean {
    const { doing, handing } = this;
    return handing.count <= doing.count / RETRY_HANDING_EVERY || handing.best < MAX_HANDING_SHARE * doing.best;
  }

  runHere<Result>(assignment: Assignment<Input, Output, Result>): Pending<Result> {
    return { outcome: this.run(() => assignment.input(false), assignment) };
  }

  runOn<Result>(worker: PoolWorker, assignment: Assignment<Input, Output, Result>): Pending<Result> {
    const { key } = this;
    const owner = newOwner();
    const pending: Pending<Result> = {};
    const ask = (): Promise<unknown> => {
      const [input, ticket] = withOwner(owner, () => [assignment.input(true), allocateFilled(4, 0)] as const);
      pending.steal = () => {
        pending.steal = undefined;
        if (claim(ticket)) pending.outcome = this.run(() => input, assignment);
        return pending.outcome !== undefined;
      };
      return worker.ask({ kind: 'run', key, input, ticket });
    };
    const send = async (): Promise<Output> => {
      if (!this.briefed.has(worker)) worker.tell({ kind: 'setup', key, task: this.task });
      this.briefed.add(worker);
      return (await this.handing.time(ask)) as Output;
    };
    const resolve = (outcome: () => Result): void => {
      releasePages(owner);
      pending.steal = undefined;
      pending.outcome ??= outcome;
    };
    pending.done = send().then(
      (output) => resolve(() => assignment.finish(output)),
      (error: unknown) => resolve(thrower(error)),
    );
    return pending;
  }

  private run<Result>(input: () => Input, assignment: Assignment<Input, Output, Result>): () => Result {
    try {
      const output = this.doing.time(() => guarded(() => revive(this.task)(input())));
      return () => assignment.finish(output);
    } catch (error) {
      return thrower(error);
    }
  }

  close(): void {
    for (const worker of this.briefed) worker.tell({ kind: 'forget', key: this.key });
  }
}

/** Near the end a worker takes less, so that the main thread does not stand idle behind its backlog. */
function freeWorker(workers: readonly PoolWorker[], following = Infinity): PoolWorker | undefined {
  const least = workers.reduce<PoolWorker | undefined>(
    (best, worker) => (best && best.backlog <= worker.backlog ? best : worker),
    undefined,
  );
  return least && least.backlog < Math.min(MAX_BACKLOG, following + 1) && following > 0 ? least : undefined;
}

/** It takes an assignment only when few outputs are waiting, so a slow reader holds the work back. */
export async function* runTasks<Input, Output, Result>(
  task: Task<Input, Output>,
  assignments:
    AsyncIterable<Assignment<Input, Output, Result> | Done<Result>> | Iterable<Assignment<Input, Output, Result>>,
  { threads, signal, memory }: TaskContext,
): AsyncGenerator<Result> {
  const dispatcher = new Dispatcher(task);
  const queue: Pending<Result>[] = [];
  const takeFirst = async (): Promise<Result> => {
    // Rather than wait, the main thread takes back tasks that stand behind others in a worker's backlog.
    while (!queue[0].outcome && queue.some(({ steal }) => steal?.())) await yieldToEventLoop();
    if (!queue[0].outcome) await queue[0].done;
    return (queue.shift()?.outcome as () => Result)();
  };
  memory.retain();
  try {
    for await (const assignment of assignments) {
      signal?.throwIfAborted();
      const isDone = 'result' in assignment;
      const worker =
        !isDone && dispatcher.gainsFromWorkers
          ? freeWorker(readyWorkers(threads - 1), assignment.following)
          : undefined;
      if (isDone) queue.push({ outcome: () => assignment.result });
      else queue.push(worker ? dispatcher.runOn(worker, assignment) : dispatcher.runHere(assignment));
      // A worker's reply is heard only between turns of the event loop.
      if (!worker) await (queue.some(({ outcome }) => !outcome) ? yieldToEventLoop() : yieldIfDue());
      while (queue[0]?.outcome || queue.length > MAX_WAITING * threads) yield await takeFirst();
    }
    while (queue.length) yield await takeFirst();
  } finally {
    // Memory that a worker still reads must not be given back.
    for (const pending of queue) await pending.done;
    dispatcher.close();
    memory.close();
  }
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** For inputs that are plain data already. */
export function assignEach<Input, Output>(inputs: readonly Input[]): Assignment<Input, Output, Output>[] {
  return inputs.map((input, index) => ({
    input: () => input,
    finish: (output) => output,
    following: inputs.length - 1 - index,
  }));
}
