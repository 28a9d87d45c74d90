// Objects that are bytes or Blobs in this process.
import { FlintheadError } from '../types/errors.js';
import type { ByteRange, Chunks, ObjectInfo, ObjectStore, PutOptions } from './object-store.js';

export const CHUNK_BYTES = 2 ** 20;

/** Browsers decode and compress no shared memory, and a user's bytes may lie in some. */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.buffer[Symbol.toStringTag] === 'SharedArrayBuffer' ? new Uint8Array(bytes) : bytes;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let size = 0;
  for (const part of parts) {
    joined.set(part, size);
    size += part.length;
  }
  return joined;
}

export async function readAll(chunks: Chunks | Iterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return joinBytes(parts);
}

export class MemoryStore implements ObjectStore {
  private readonly objects = new Map<string, { contents: Uint8Array | Blob; info: ObjectInfo }>();
  private lastIdentity = 0;

  add(path: string, contents: Uint8Array | Blob): ObjectInfo {
    const size = ArrayBuffer.isView(contents) ? contents.length : contents.size;
    const info: ObjectInfo = { path, kind: 'file', size, modified: Date.now(), identity: ++this.lastIdentity };
    this.objects.set(path, { contents, info });
    return info;
  }

  async head(path: string): Promise<ObjectInfo> {
    return this.find(path).info;
  }

  async list(folder: string): Promise<string[]> {
    const within = [...this.objects.keys()].filter((path) => path.startsWith(`${folder}/`));
    return [...new Set(within.map((path) => path.slice(folder.length + 1).split('/')[0]))];
  }

  getRanges({ path }: ObjectInfo, ranges: readonly ByteRange[]): Promise<Uint8Array[]> {
    const { contents } = this.find(path);
    const read = async ({ start, end }: ByteRange): Promise<Uint8Array> =>
      ArrayBuffer.isView(contents)
        ? unshared(contents.subarray(start, end))
        : new Uint8Array(await contents.slice(start, end).arrayBuffer());
    return Promise.all(ranges.map(read));
  }

  async *get(object: ObjectInfo): Chunks {
    for (let start = 0; start < object.size; start += CHUNK_BYTES)
      yield* await this.getRanges(object, [{ start, end: start + CHUNK_BYTES }]);
  }

  async put(path: string, chunks: Chunks | Iterable<Uint8Array>, { ifAbsent }: PutOptions = {}): Promise<boolean> {
    const bytes = await readAll(chunks);
    if (ifAbsent && this.objects.has(path)) return false;
    this.add(path, bytes);
    return true;
  }

  async canReplace(): Promise<boolean> {
    return true;
  }

  async delete(path: string): Promise<void> {
    this.objects.delete(path);
  }

  resolve(folder: string, path: string): string {
    return `${folder}/${path}`;
  }

  private find(path: string): { contents: Uint8Array | Blob; info: ObjectInfo } {
    const found = this.objects.get(path);
    if (found) return found;
    throw new FlintheadError('PATH_NOT_FOUND', 'There is no such object.', { place: path });
  }
}
