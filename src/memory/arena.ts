// Kernels and TypeScript allocate from the thread's current arena, and never free one thing alone.
import { explained } from '../types/errors.js';
import { copyIn, copyOut } from './copy.js';
import { type Host, instantiateKernels, kernels } from './kernels.js';
import { claimPages, intsAt, newOwner, outOfMemory, type Owner, PAGE_SIZE, releasePages } from './pages.js';

interface Block {
  readonly start: number;
  readonly end: number;
}

interface Arena {
  readonly owner: Owner;
  readonly isScratch: boolean;
  readonly blocks: Block[];
  /** How many of the blocks are in use. */
  used: number;
  /** Where allocation goes on within the last of them. */
  cursor: number;
}

const SCRATCH_PAGES = 32;
const OWNED_PAGES = 2;

let current: Arena | undefined;
let forever: Owner;
/** The start of every scratch arena on this thread, so that small tasks never take the page lock. */
let home: Block;

function claimBlock(bytes: number): void {
  if (!current) throw new Error('Kernels need an arena: call them inside `withScratch` or `withOwner`.');
  const { blocks, owner, isScratch, used } = current;
  const spare = blocks.findIndex((block, index) => index >= used && block.end - block.start >= bytes);
  const pages = Math.max(Math.ceil(bytes / PAGE_SIZE), isScratch ? SCRATCH_PAGES : OWNED_PAGES);
  const block = spare < 0 ? newBlock(pages, owner) : blocks.splice(spare, 1)[0];
  blocks.splice(current.used++, 0, block);
  kernels.useBlock(block.start, block.end);
}

function newBlock(pages: number, owner: Owner): Block {
  const start = claimPages(pages, owner);
  return { start, end: start + pages * PAGE_SIZE };
}

const host: Host = {
  claimBlock: (bytes) => claimBlock(bytes >>> 0),
  claimForever: (bytes) => claimForever(bytes >>> 0),
  exactDouble: (start, size) => Number(new TextDecoder().decode(copyOut(start >>> 0, size))),
  refuseSize: () => {
    throw outOfMemory('one column of one batch would pass 2 GiB');
  },
};

export async function startKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<void> {
  await instantiateKernels(module, memory, host);
  forever = newOwner();
  home = newBlock(SCRATCH_PAGES, forever);
}

/** Memory for a table that a thread builds once. It is not cleared. */
export function claimForever(bytes: number): number {
  return claimPages(Math.ceil(bytes / PAGE_SIZE), forever);
}

/** Runs `work` in an arena, and then puts the thread's allocation back where it stood. */
function within<T>(arena: Arena, work: () => T): T {
  const outer = current;
  const used = outer?.used ?? 0;
  const cursor = kernels.arenaCursor();
  if (arena !== outer) kernels.useBlock(arena.cursor, arena.cursor && arena.blocks[arena.used - 1].end);
  current = arena;
  try {
    return work();
  } finally {
    if (!arena.isScratch) arena.cursor = kernels.arenaCursor();
    current = outer;
    if (outer) outer.used = used;
    if (outer && used) kernels.useBlock(cursor, outer.blocks[used - 1].end);
    else kernels.useBlock(0, 0);
  }
}

let scratchDepth = 0;

/** All that `work` allocates is gone when it returns, so it must not be async or return a column. */
export function withScratch<T>(work: () => T): T {
  if (current?.isScratch) return within(current, work);
  const ownBlocks = scratchDepth++ ? [] : [home];
  const arena: Arena = { owner: newOwner(), isScratch: true, blocks: [...ownBlocks], used: 0, cursor: 0 };
  try {
    return within(arena, work);
  } finally {
    scratchDepth--;
    if (arena.blocks.length > ownBlocks.length) releasePages(arena.owner);
  }
}

/** All that `work` allocates stays, for any thread to read, until the owner's pages are released. */
export function withOwner<T>(owner: Owner, work: () => T): T {
  return ownedArena(owner)(work);
}

/** The same for many pieces of work, each of which goes on in the pages of the last. They must not nest. */
export function ownedArena(owner: Owner): <T>(work: () => T) => T {
  const arena: Arena = { owner, isScratch: false, blocks: [], used: 0, cursor: 0 };
  return (work) => within(arena, work);
}

export function allocate(bytes: number): number {
  if (bytes >= 2 ** 31) host.refuseSize();
  return kernels.allocate(bytes);
}

export function allocateBytes(source: Uint8Array): number {
  const address = allocate(source.length);
  copyIn(address, source);
  return address;
}

export function allocateInts(values: ArrayLike<number>): number {
  const address = allocate(values.length * 4);
  intsAt(address, values.length).set(values);
  return address;
}

export function allocateFilled(bytes: number, byte: number): number {
  const address = allocate(bytes);
  kernels.fillOver(address, byte, bytes);
  return address;
}

/** Runs kernels in a scratch arena, and lets no bare trap out. */
export function guarded<T>(work: () => T): T {
  try {
    return withScratch(work);
  } catch (error) {
    throw explained(error);
  }
}
