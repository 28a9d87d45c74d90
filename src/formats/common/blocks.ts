// Text cut into blocks of whole records, in shared memory, where any thread can parse them.
import { residentReader } from '../../exec/arrow/tasks.js';
import type { Task } from '../../exec/scheduler/messages.js';
import { type Assignment, type Done, runTasks } from '../../exec/scheduler/schedule.js';
import { allocate, guarded } from '../../memory/arena.js';
import { copyIn } from '../../memory/copy.js';
import { bytesAt } from '../../memory/pages.js';
import { MemoryPool, type Reservation } from '../../memory/pool.js';
import type { Execution, Split, SplitReader } from '../../plan/table-provider.js';
import type { Portable } from '../../platform/portable.js';
import type { Chunks } from '../../storage/object-store.js';
import { MAX_RECORD_BYTES } from './format.js';

export interface Block {
  readonly address: number;
  readonly size: number;
}

/** The size of the whole records at the start of a block, which may be none. It runs in a scratch arena. */
export type BoundaryFinder = (block: Block) => number;

/** Stands for a record that passes the limit, after the blocks before it. */
export type TooLong = 'too long';

/** Enough rows for a batch, and little enough to stay in the cache. */
const BLOCK_BYTES = 2 * 2 ** 20;

export interface OwnedBlock extends Block {
  readonly memory: Reservation;
}

/** Where blocks end depends on the text alone, not on how it arrives. The chunks may be borrowed. */
export async function* cutBlocks(
  chunks: Chunks,
  findBoundary: BoundaryFinder,
  pool: MemoryPool,
): AsyncGenerator<OwnedBlock | TooLong> {
  function claim(size: number): OwnedBlock {
    const memory = pool.reserve();
    return { memory, size, address: memory.keep(() => allocate(size)) };
  }
  let block = claim(BLOCK_BYTES);
  let filled = 0;
  for await (let chunk of chunks) {
    while (filled + chunk.length > block.size) {
      copyIn(block.address + filled, chunk.subarray(0, block.size - filled));
      chunk = chunk.subarray(block.size - filled);
      const full = block;
      const size = guarded(() => findBoundary(full));
      filled = full.size - size;
      if (filled >= MAX_RECORD_BYTES) return yield 'too long';
      block = claim(Math.min(Math.max(BLOCK_BYTES, 2 * filled), MAX_RECORD_BYTES));
      copyIn(block.address, bytesAt(full.address + size, filled));
      if (size) yield { ...full, size };
      else full.memory.release();
    }
    copyIn(block.address + filled, chunk);
    filled += chunk.length;
  }
  if (filled) yield { ...block, size: filled };
}

export const plainBlock = ({ address, size }: Block): Block => ({ address, size });

/** Runs a task on each block, on all threads, and gives the outputs in order. */
export async function* surveyBlocks<Output>(
  blocksIn: (pool: MemoryPool) => AsyncIterable<OwnedBlock | TooLong>,
  task: Task<Block, Output>,
  execution: Execution,
): AsyncGenerator<Output | TooLong> {
  const memory = new MemoryPool();
  async function* assignments(): AsyncGenerator<Assignment<Block, Output, Output> | Done<TooLong>> {
    for await (const block of blocksIn(memory)) {
      if (block === 'too long') return yield { result: block };
      const finish = (output: Output): Output => {
        block.memory.release();
        return output;
      };
      yield { input: () => plainBlock(block), finish };
    }
  }
  try {
    yield* runTasks<Block, Output, Output | TooLong>(task, assignments(), {
      threads: execution.threads,
      signal: execution.signal,
      memory,
    });
  } finally {
    memory.close();
  }
}

export function blockSplit(
  block: OwnedBlock,
  reader: Portable<SplitReader>,
  onRead: (findings: unknown) => void,
): Split {
  return {
    length: undefined,
    isRereadable: false,
    prepare: () => () => reader,
    onRead: (_, findings) => onRead(findings),
    release: () => block.memory.release(),
  };
}

/** A split without rows, by which `act` runs once all earlier splits have been read, and their lines counted. */
export function inTurn(act: () => void): Split {
  return {
    length: undefined,
    isRereadable: false,
    prepare: () => () => residentReader({ length: 0, columns: new Map() }),
    onRead: act,
  };
}

export async function* skipBytes(chunks: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (count < chunk.length) yield chunk.subarray(count);
    count = Math.max(count - chunk.length, 0);
  }
}
