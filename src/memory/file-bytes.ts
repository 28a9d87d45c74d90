// Bytes of files on their way into shared memory.
import { localFiles } from '#local-files';
import type { ByteRange, LocalFile, LocalFiles } from '../storage/object-store.js';
import { allocate, allocateBytes } from './arena.js';
import { bytesAt } from './pages.js';

/** Ranges of a file, as any thread can get at them: it reads a local file itself, and others have been copied in. */
export type StagedRanges = { readonly local: LocalFile } | { readonly addresses: ReadonlyMap<string, number> };

const keyOf = ({ start, end }: ByteRange): string => `${start}-${end}`;

/** `fetched` holds the bytes of each range. */
export function stageRanges(ranges: readonly ByteRange[], fetched: readonly Uint8Array[]): StagedRanges {
  return { addresses: new Map(ranges.map((range, index) => [keyOf(range), allocateBytes(fetched[index])])) };
}

/** The address of one of the ranges. */
export function loadRange(staged: StagedRanges, { start, end }: ByteRange): number {
  if ('addresses' in staged) return staged.addresses.get(keyOf({ start, end })) as number;
  const address = allocate(end - start);
  (localFiles as LocalFiles).read(staged.local, bytesAt(address, end - start), start);
  return address;
}
