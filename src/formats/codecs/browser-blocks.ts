// A browser's own codecs cannot be called from within a task, as they do not block.
import { decompress } from 'brotli/decompress';
import { Gunzip, gzipSync } from 'fflate';
import { joinBytes } from '../../storage/memory.js';
import type { BlockCodecs } from './platform.js';

/** Small enough that damaged data is stopped before it has grown much too large. */
const STEP_BYTES = 2 ** 16;

/** The streaming decoder, since a page may hold several gzip members. */
function gunzip(bytes: Uint8Array, size: number): Uint8Array {
  const parts: Uint8Array[] = [];
  const decoder = new Gunzip((part) => {
    if ((size -= part.length) < 0) throw new Error('it is longer than its header says');
    parts.push(part);
  });
  for (let start = 0; start < bytes.length; start += STEP_BYTES)
    decoder.push(bytes.slice(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
  return joinBytes(parts);
}

export const blockCodecs: BlockCodecs = {
  gzip: (bytes) => gzipSync(bytes, { mtime: 0 }),
  gunzip,
  decompressBrotli: (bytes, size) => decompress(bytes.slice(), size),
};
