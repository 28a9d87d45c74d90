import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FlintheadError } from '../../types/errors.js';
import type { TemporaryFile } from '../object-store.js';

export function onTemporaryDisk<T>(work: () => T): T {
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

export function openTemporary(): TemporaryFile {
  const path = join(tmpdir(), `flinthead-${crypto.randomUUID()}`);
  const descriptor = onTemporaryDisk(() => openSync(path, 'wx+', 0o600));
  onTemporaryDisk(() => unlinkSync(path));
  return {
    local: { descriptor },
    write(bytes, position) {
      for (let done = 0; done < bytes.length;)
        done += onTemporaryDisk(() => writeSync(descriptor, bytes, done, bytes.length - done, position + done));
    },
    close: () => closeSync(descriptor),
  };
}
