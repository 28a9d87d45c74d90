import type { Stats } from 'node:fs';
import { type FileHandle, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FlintheadError, unsupported } from '../types/errors.js';
import { type ByteInput, CHUNK_BYTES, rangesInput, streamInput } from './input.js';
import { failingTo } from './node-errors.js';

/** Node reads less than 2 GiB at a time. */
const LARGEST_READ = 2 ** 30;

const newBytes = (size: number): Uint8Array => new Uint8Array(Buffer.allocUnsafeSlow(size).buffer);

function changed(path: string): FlintheadError {
  return new FlintheadError('FAILED_READ_FILE', 'The file changed while it was being read.', { place: path });
}

async function fill(path: string, file: FileHandle, target: Uint8Array, position: number): Promise<Uint8Array> {
  for (let done = 0; done < target.length;) {
    const size = Math.min(target.length - done, LARGEST_READ);
    const { bytesRead } = await file.read(target, done, size, position + done).catch(failingTo('read', path));
    if (bytesRead === 0) throw changed(path);
    done += bytesRead;
  }
  return target;
}

/** The file is open only while it is being read, so an input needs no closing. */
function fileInput(path: string, { size, ino }: Stats): ByteInput {
  async function reopen(): Promise<FileHandle> {
    const file = await open(path).catch(failingTo('read', path));
    if ((await file.stat()).ino === ino) return file;
    await file.close();
    throw changed(path);
  }

  async function read(start: number, end: number): Promise<Uint8Array> {
    const file = await reopen();
    return fill(path, file, newBytes(Math.max(Math.min(end, size) - start, 0)), start).finally(() => file.close());
  }

  /** The next chunk is read while this one is used. */
  async function* chunks(borrowed = false): AsyncGenerator<Uint8Array> {
    const file = await reopen();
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
      for (let index = 1, next = readChunk(0); next; index++) {
        const chunk = await next;
        next = readChunk(index);
        yield chunk;
      }
    } finally {
      await file.close();
    }
  }

  return { ...rangesInput(path, { size, read }), chunks };
}

function pipeInput(path: string): ByteInput {
  return streamInput({ name: path, size: undefined, rereadable: false }, async function* () {
    yield* (await open(path).catch(failingTo('read', path))).createReadStream() as AsyncIterable<Uint8Array>;
  });
}

const byName = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

/** As in Spark, names that start with a dot or an underscore are not data. */
async function filesWithin(folder: string, ancestors: readonly number[]): Promise<ByteInput[]> {
  const names = await readdir(folder).catch(failingTo('read', folder));
  // Its folder also holds the files of rows that were deleted or replaced.
  if (names.includes('_delta_log')) throw unsupported(`Reading the Delta table ${folder} as a folder of files`);
  const found: ByteInput[][] = [];
  for (const name of names.filter((name) => !/^[._]/.test(name)).sort(byName)) {
    const path = join(folder, name);
    const stats = await stat(path).catch(failingTo('read', path));
    if (stats.isFile()) found.push([fileInput(path, stats)]);
    else if (stats.isDirectory() && !ancestors.includes(stats.ino))
      found.push(await filesWithin(path, [...ancestors, stats.ino]));
  }
  return found.flat();
}

export async function openPath(path: string): Promise<{ inputs: ByteInput[]; isFolder: boolean }> {
  const stats = await stat(path).catch(failingTo('read', path));
  if (stats.isDirectory()) return { inputs: await filesWithin(path, [stats.ino]), isFolder: true };
  return { inputs: [stats.isFile() ? fileInput(path, stats) : pipeInput(path)], isFolder: false };
}
