// The worker threads. They start when a large job first wants them, serve all calls together,
// and keep the process alive only while they hold a task.
import { platform } from '#platform';
import type { Thread } from '../../platform/thread.js';
import { explained, type FlintheadError } from '../../types/errors.js';
import { errorOf, type Reply, type Request } from './messages.js';
import { startRuntime } from './runtime.js';

interface Waiter {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

export class PoolWorker {
  private readonly waiters: Waiter[] = [];
  private failure: FlintheadError | undefined;

  constructor(private readonly thread: Thread) {
    thread.listen((reply) => this.onReply(reply as Reply));
    thread.onFailure((error) => {
      this.failure ??= explained(error);
      for (const waiter of this.waiters.splice(0)) waiter.reject(this.failure);
    });
  }

  get isAlive(): boolean {
    return !this.failure;
  }

  /** The tasks that it has been sent and has not finished. */
  get backlog(): number {
    return this.waiters.length;
  }

  tell(request: Request): void {
    this.thread.post(request);
  }

  /** The process does not wait for a worker that is only starting. */
  ask(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.thread.post(request);
      this.waiters.push({ resolve, reject });
      this.thread.setBusy(request.kind === 'run');
    });
  }

  private onReply(reply: Reply): void {
    const waiter = this.waiters.shift();
    if (this.waiters.length === 0) this.thread.setBusy(false);
    if ('output' in reply) waiter?.resolve(reply.output);
    else waiter?.reject(errorOf(reply));
  }
}

let workers: PoolWorker[] = [];
let starting = 0;
let startFailure: string | undefined;

const loadSource = async (): Promise<string> => (await import('flinthead:worker-source')).default;

async function startWorker(): Promise<void> {
  starting++;
  try {
    const runtime = await startRuntime();
    const worker = new PoolWorker(await platform.startThread(loadSource));
    await worker.ask({ kind: 'start', runtime });
    workers.push(worker);
  } catch (error) {
    startFailure = error instanceof Error ? error.message : String(error);
  } finally {
    starting--;
  }
}

/** Those of `count` workers that are ready. The others are started, and no job waits for them. */
export function readyWorkers(count: number): readonly PoolWorker[] {
  workers = workers.filter((worker) => worker.isAlive);
  while (startFailure === undefined && workers.length + starting < count) void startWorker();
  return workers.slice(0, count);
}

/** Why workers could not be started, if that is so. */
export function workerFailure(): string | undefined {
  return startFailure;
}
