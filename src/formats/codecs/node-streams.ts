import { isAscii, isUtf8 } from 'node:buffer';
import type { Chunks } from '../../storage/object-store.js';
import type { StreamCodecs } from './platform.js';

const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };

async function* throughZlib(chunks: Chunks, kind: 'createGzip' | 'createGunzip'): AsyncGenerator<Uint8Array> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream/promises')]);
  const codec = zlib[kind](ZLIB_OPTIONS);
  // A failure on either side destroys the codec, and so reaches its reader.
  pipeline(chunks, codec).catch(() => undefined);
  yield* codec as Chunks;
}

export const codecs: StreamCodecs = {
  gunzip: (chunks) => throughZlib(chunks, 'createGunzip'),
  gzip: (chunks) => throughZlib(chunks, 'createGzip'),
  isAscii,
  isUtf8,
};
