// What the formats need of Node's zlib or of a browser. `#codecs` is whichever of the two is being built for.
import type { Chunks } from '../../storage/object-store.js';

export interface StreamCodecs {
  gunzip(chunks: Chunks): Chunks;
  gzip(chunks: Chunks): Chunks;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
}

/** Blocking codecs for any thread, through `#block-codecs`. A decoder is told the size of its result. */
export interface BlockCodecs {
  gzip(bytes: Uint8Array): Uint8Array;
  gunzip(bytes: Uint8Array, size: number): Uint8Array;
  decompressBrotli(bytes: Uint8Array, size: number): Uint8Array;
}
