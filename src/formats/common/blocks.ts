// Text cut into blocks of whole records, in shared memory, where any thread can parse them.
import { allocate, withOwner } from '../../memory/arena.js';
import { copyIn } from '../../memory/copy.js';
import { bytesAt, newOwner, type Owner, releasePages } from '../../memory/pages.js';
import { type Assignment, runTasks } from '../../exec/schedule.js';
import { guarded, type Task } from '../../exec/task.js';
import type { Execution } from '../../plan/plan.js';
import { MAX_RECORD_BYTES } from './format.js';

export interface Block {
  readonly address: number;
  readonly size: number;
}

/** The size of the whole records at the start of a block, which may be none. It runs in a scratch arena. */
export type BoundaryFinder = (block: Block) => number;

/** Thrown once the outputs of all earlier blocks have been given, so that the reader knows the line. */
export class RecordTooLong extends Error {}

/** Enough rows for a batch, and little enough to stay in the cache. */
const BLOCK_BYTES = 2 * 2 ** 20;

interface OwnedBlock extends Block {
  readonly owner: Owner;
}

class Cutter {
  isStuck = false;
  private readonly owners = new Set<Owner>();

  constructor(private readonly findBoundary: BoundaryFinder) {}

  /** Where blocks end depends on the text alone, not on how it arrives. */
  async *blocks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<OwnedBlock> {
    let block = this.claim(BLOCK_BYTES);
    let filled = 0;
    for await (let chunk of chunks) {
      while (filled + chunk.length > block.size) {
        copyIn(block.address + filled, chunk.subarray(0, block.size - filled));
        chunk = chunk.subarray(block.size - filled);
        const full = block;
        const size = guarded(() => this.findBoundary(full));
        filled = full.size - size;
        this.isStuck = filled >= MAX_RECORD_BYTES;
        if (this.isStuck) return;
        block = this.claim(Math.min(Math.max(BLOCK_BYTES, 2 * filled), MAX_RECORD_BYTES));
        copyIn(block.address, bytesAt(full.address + size, filled));
        if (size) yield { ...full, size };
        else this.release(full.owner);
      }
      copyIn(block.address + filled, chunk);
      filled += chunk.length;
    }
    if (filled) yield { ...block, size: filled };
  }

  release(owner: Owner): void {
    this.owners.delete(owner);
    releasePages(owner);
  }

  close(): void {
    for (const owner of this.owners) this.release(owner);
  }

  private claim(size: number): OwnedBlock {
    const owner = newOwner();
    this.owners.add(owner);
    return { owner, size, address: withOwner(owner, () => allocate(size)) };
  }
}

/** Runs a task on each block, on all threads, and gives the outputs in order. The chunks may be borrowed. */
export async function* parseBlocks<Setup, Output>(
  chunks: AsyncIterable<Uint8Array>,
  findBoundary: BoundaryFinder,
  task: Task<Setup, Block, Output>,
  setup: Setup,
  execution: Execution,
): AsyncGenerator<Output> {
  const cutter = new Cutter(findBoundary);
  async function* assignments(): AsyncGenerator<Assignment<Block, Output, Output>> {
    for await (const { owner, ...block } of cutter.blocks(chunks)) {
      const finish = (output: Output): Output => {
        cutter.release(owner);
        return output;
      };
      yield { input: () => block, finish };
    }
  }
  try {
    yield* runTasks(task, setup, assignments(), execution);
    if (cutter.isStuck) throw new RecordTooLong();
  } finally {
    cutter.close();
  }
}

export async function* skipBytes(chunks: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (count < chunk.length) yield chunk.subarray(count);
    count = Math.max(count - chunk.length, 0);
  }
}
