// `#local-files` for Node.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { LocalFile, LocalFiles } from '../object-store.js';
import { changed, failingTo } from './errors.js';
import { onTemporaryDisk, openTemporary } from './temporary.js';

/** Node reads less than 2 GiB at a time. */
const MAX_READ_BYTES = 2 ** 30;

function fill(descriptor: number, target: Uint8Array, position: number): boolean {
  for (let done = 0; done < target.length;) {
    const size = readSync(descriptor, target, done, Math.min(target.length - done, MAX_READ_BYTES), position + done);
    if (size === 0) return false;
    done += size;
  }
  return true;
}

/** A file is open only while it is being read, so nothing needs closing. */
function read(file: LocalFile, target: Uint8Array, position: number): void {
  if ('descriptor' in file)
    return onTemporaryDisk(() => {
      if (!fill(file.descriptor, target, position)) throw new Error('the file is cut short');
    });
  let descriptor: number | undefined;
  let isWhole = false;
  try {
    descriptor = openSync(file.path, 'r');
    isWhole = fstatSync(descriptor).ino === file.inode && fill(descriptor, target, position);
  } catch (error) {
    failingTo('read', file.path)(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (!isWhole) throw changed(file.path);
}

export const localFiles: LocalFiles | undefined = { read, openTemporary };
