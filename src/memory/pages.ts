// The one WebAssembly memory that all threads share, and its pages. A table in that memory names
// each page's owner, so all that a task or job took can be given back at once, whoever took it.
import { FlintheadError } from '../types/errors.js';

export const PAGE_SIZE = 65_536;
const INITIAL_PAGES = 16;
const MAX_PAGES = 65_536;
const MIN_GROWTH = 256;

/** The kernels' static data lies below this. */
const PAGE_TABLE_ADDRESS = 0x80000;
/** The pages up to the end of the table have no owner, so their slots hold the table's own state. */
const enum Slot {
  Lock,
  LastOwner,
  /** No page from here on has an owner. */
  UsedEnd,
  /** Every page before this has one. */
  FirstFree,
}
const FIRST_PAGE = 13;

/** Who holds some pages: any number but 0. */
export type Owner = number;

let memory: WebAssembly.Memory;
let owners: Int32Array;
let buffer: ArrayBufferLike;
let words: Int32Array;

export function attachMemory(shared: WebAssembly.Memory): void {
  memory = shared;
  buffer = memory.buffer;
  words = new Int32Array(buffer);
  owners = new Int32Array(buffer, PAGE_TABLE_ADDRESS, MAX_PAGES);
}

/** Some phones refuse a large maximum, so smaller ones are tried in turn. */
export function createMemory(maximum = MAX_PAGES): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared: true });
  } catch (error) {
    if (maximum <= 1024) throw error;
    return createMemory(maximum / 2);
  }
}

/** A buffer that reaches `end`. Growing by nothing makes a thread notice what others have grown. */
function bufferTo(end: number): ArrayBufferLike {
  if (end > buffer.byteLength) noticeGrowth();
  return buffer;
}

function noticeGrowth(): number {
  const pages = memory.grow(0);
  buffer = memory.buffer;
  return pages;
}

interface ViewClass<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** A typed array over shared memory. It stays valid when the memory grows. */
export function viewAt<View>(View: ViewClass<View>, address: number, length: number): View {
  return new View(bufferTo(address + length * View.BYTES_PER_ELEMENT), address, length);
}

export function bytesAt(address: number, length: number): Uint8Array {
  return viewAt<Uint8Array>(Uint8Array, address, length);
}

export function intsAt(address: number, length: number): Int32Array {
  return viewAt<Int32Array>(Int32Array, address, length);
}

/** All of the memory up to `end` at least, for callers that would otherwise make a view for a few words. */
export function wordsTo(end: number): Int32Array {
  if (end > words.byteLength) words = new Int32Array(bufferTo(end));
  return words;
}

/** Spins, since a page's main thread may not wait and the lock is held for microseconds. */
function locked<T>(work: () => T): T {
  while (Atomics.compareExchange(owners, Slot.Lock, 0, 1) !== 0);
  try {
    return work();
  } finally {
    Atomics.store(owners, Slot.Lock, 0);
  }
}

export function newOwner(): Owner {
  return Atomics.add(owners, Slot.LastOwner, 1) + 1 || newOwner();
}

export function outOfMemory(detail: string, cause?: unknown): FlintheadError {
  return new FlintheadError(
    'OUT_OF_MEMORY',
    `Out of memory: ${detail}. Try fewer or shorter keys or values, or split the input.`,
    { cause },
  );
}

function growTo(pages: number): void {
  if (pages * PAGE_SIZE <= buffer.byteLength) return;
  const missing = pages - noticeGrowth();
  for (const extra of missing > 0 ? [Math.max(missing, MIN_GROWTH), missing] : []) {
    try {
      memory.grow(extra);
      return void noticeGrowth();
    } catch (error) {
      if (extra === missing)
        throw outOfMemory(`WebAssembly's memory cannot grow to ${Math.ceil(pages / 16)} MiB`, error);
    }
  }
}

/** The first fit, because the lowest pages are the likeliest to have been touched before. */
export function claimPages(count: number, owner: Owner): number {
  return locked(() => {
    const firstFree = Math.max(owners[Slot.FirstFree], FIRST_PAGE);
    let start = firstFree;
    for (let page = start; page < start + count && page < owners[Slot.UsedEnd]; page++) {
      if (owners[page] !== 0) start = page + 1;
    }
    // The page after the last stays spare, as kernels read whole vectors past the end of their data.
    growTo(start + count + 1);
    owners.fill(owner, start, start + count);
    owners[Slot.UsedEnd] = Math.max(owners[Slot.UsedEnd], start + count);
    if (start === firstFree) owners[Slot.FirstFree] = start + count;
    return start * PAGE_SIZE;
  });
}

export function releasePages(owner: Owner): void {
  locked(() => {
    let usedEnd = FIRST_PAGE;
    let firstFree = owners[Slot.FirstFree];
    for (let page = FIRST_PAGE, end = owners[Slot.UsedEnd]; page < end; page++) {
      if (owners[page] === owner) {
        owners[page] = 0;
        firstFree = Math.min(firstFree, page);
      } else if (owners[page] !== 0) {
        usedEnd = page + 1;
      }
    }
    owners[Slot.UsedEnd] = usedEnd;
    owners[Slot.FirstFree] = firstFree;
  });
}
