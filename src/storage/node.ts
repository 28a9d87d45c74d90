import { isAscii, isUtf8 } from 'node:buffer';
import { relative } from 'node:path';
import { findTable } from '../tables/delta/find.js';
import { openPath } from './node-read.js';
import { canReplace, writeWhole } from './node-write.js';
import type { Chunks, FileSystem } from './system.js';

const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };

async function* throughZlib(chunks: Chunks, kind: 'createGzip' | 'createGunzip'): AsyncGenerator<Uint8Array> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream/promises')]);
  const codec = zlib[kind](ZLIB_OPTIONS);
  // A failure on either side destroys the codec, and so reaches its reader.
  pipeline(chunks, codec).catch(() => undefined);
  yield* codec as Chunks;
}

export const files: FileSystem = {
  delta: { find: findTable, load: () => import('../tables/delta/index.js') },
  open: openPath,
  relative,
  write: writeWhole,
  canReplace,
  gunzip: (chunks) => throughZlib(chunks, 'createGunzip'),
  gzip: (chunks) => throughZlib(chunks, 'createGzip'),
  isAscii,
  isUtf8,
};
