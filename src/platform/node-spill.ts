import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FlintheadError } from '../types/errors.js';
import type { SpillFile } from './thread.js';

function onDisk<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const advice = 'Free some space there, or set TMPDIR to another folder.';
    throw new FlintheadError(
      'IO_ERROR',
      `Rows that do not fit in memory could not be kept in ${tmpdir()}: ${(cause as Error).message}. ${advice}`,
      { cause },
    );
  }
}

export function openSpillFile(): SpillFile {
  const path = join(tmpdir(), `flinthead-${randomUUID()}`);
  const file = onDisk(() => openSync(path, 'wx+', 0o600));
  onDisk(() => unlinkSync(path));
  let end = 0;
  return {
    append(bytes) {
      for (let done = 0; done < bytes.length;)
        done += onDisk(() => writeSync(file, bytes, done, bytes.length - done, end + done));
      return (end += bytes.length) - bytes.length;
    },
    read(position, size) {
      const bytes = Buffer.allocUnsafeSlow(size);
      onDisk(() => {
        if (size && readSync(file, bytes, 0, size, position) !== size) throw new Error('the file is cut short');
      });
      return bytes.buffer;
    },
    close: () => closeSync(file),
  };
}
