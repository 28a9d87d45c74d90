import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import type { BlockCodecs } from './platform.js';

const MIN_CHUNK_BYTES = 64;
const MAX_CHUNK_BYTES = 4 * 2 ** 20;

const boundedTo = (size: number): { maxOutputLength: number; chunkSize: number } => ({
  maxOutputLength: Math.max(size, 1),
  chunkSize: Math.min(size + MIN_CHUNK_BYTES, MAX_CHUNK_BYTES),
});

export const blockCodecs: BlockCodecs = {
  gzip: (bytes) => gzipSync(bytes),
  gunzip: (bytes, size) => gunzipSync(bytes, boundedTo(size)),
  decompressBrotli: (bytes, size) => brotliDecompressSync(bytes, boundedTo(size)),
};
