import { type FileHandle, open, readdir, stat } from 'node:fs/promises';
import { CHUNK_BYTES } from '../memory.js';
import type { ByteRange, Chunks, LocalFile, ObjectInfo } from '../object-store.js';
import { localFiles } from './blocking.js';
import { changed, codeOf, failingTo } from './errors.js';

const newBytes = (size: number): Uint8Array => new Uint8Array(Buffer.allocUnsafeSlow(size).buffer);

export async function head(path: string): Promise<ObjectInfo> {
  const stats = await stat(path).catch(failingTo('read', path));
  const kind = stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : 'pipe';
  const { size, mtimeMs, ino } = stats;
  return { path, kind, size, modified: Math.floor(mtimeMs), identity: ino, local: { path, inode: ino } };
}

export function list(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) =>
    codeOf(error) === 'ENOENT' ? [] : failingTo('read', folder)(error),
  );
}

/** Ranges are mostly small, and take less time to read than to hand to Node's thread pool. */
export async function getRanges({ size, local }: ObjectInfo, ranges: readonly ByteRange[]): Promise<Uint8Array[]> {
  return ranges.map(({ start, end }) => {
    const bytes = newBytes(Math.max(Math.min(end, size) - start, 0));
    localFiles?.read(local as LocalFile, bytes, start);
    return bytes;
  });
}

async function fill(path: string, file: FileHandle, target: Uint8Array, position: number): Promise<Uint8Array> {
  for (let done = 0; done < target.length;) {
    const { bytesRead } = await file
      .read(target, done, target.length - done, position + done)
      .catch(failingTo('read', path));
    if (bytesRead === 0) throw changed(path);
    done += bytesRead;
  }
  return target;
}

/** The next chunk is read while this one is used. */
export async function* get({ path, kind, size, identity }: ObjectInfo, borrowed: boolean): Chunks {
  const file = await open(path).catch(failingTo('read', path));
  if (kind === 'pipe') return yield* file.createReadStream() as Chunks;
  const buffers: Uint8Array[] = [];
  const readChunk = (index: number): Promise<Uint8Array> | undefined => {
    const length = Math.min(size - index * CHUNK_BYTES, CHUNK_BYTES);
    if (length <= 0) return undefined;
    const buffer = borrowed ? (buffers[index % 2] ??= newBytes(length)) : newBytes(length);
    const chunk = fill(path, file, buffer.subarray(0, length), index * CHUNK_BYTES);
    chunk.catch(() => undefined);
    return chunk;
  };
  try {
    if ((await file.stat()).ino !== identity) throw changed(path);
    for (let index = 1, next = readChunk(0); next; index++) {
      const chunk = await next;
      next = readChunk(index);
      yield chunk;
    }
  } finally {
    await file.close();
  }
}
