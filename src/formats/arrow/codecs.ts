// apache-arrow leaves compression to codecs that are registered with it. An application's own are kept.
import { type Codec, compressionRegistry, CompressionType } from 'apache-arrow';
import { decompress as decompressZstd } from 'fzstd';
import lz4 from 'lz4js';
import { loadZstd } from '../codecs/load-zstd.js';
import { zstdOf } from '../codecs/zstd.js';
import type { Compression } from '../common/options.js';

/** Without this bound, lz4js takes a whole block's memory for the smallest buffer. */
const LZ4_BEST_RATIO = 255;
/** lz4js may end a full block in a way that other readers refuse. What comes back no shorter is stored as it is. */
const LZ4_BLOCK_BYTES = 4 * 2 ** 20;

function complete(type: CompressionType, codec: Codec): CompressionType {
  const { encode, decode } = { ...codec, ...compressionRegistry.get(type) };
  compressionRegistry.set(type, { ...(encode && { encode }), ...(decode && { decode }) });
  return type;
}

/** fzstd may give a view that starts anywhere, but typed arrays need their own alignment. */
const aligned = (bytes: Uint8Array): Uint8Array => (bytes.byteOffset % 8 ? bytes.slice() : bytes);

function lz4Bound(bytes: Uint8Array): number {
  // The library's declarations omit this result.
  return Math.min(lz4.decompressBound(bytes) as unknown as number, LZ4_BEST_RATIO * bytes.length);
}

export function registerDecoders(): void {
  complete(CompressionType.LZ4_FRAME, {
    decode: (bytes) => lz4.decompress(bytes, lz4Bound(bytes)),
  });
  complete(CompressionType.ZSTD, { decode: (bytes) => aligned(decompressZstd(bytes)) });
}

export async function registerEncoder(compression: Compression | undefined): Promise<CompressionType | null> {
  if (compression === 'lz4')
    return complete(CompressionType.LZ4_FRAME, {
      encode: (bytes) => (bytes.length < LZ4_BLOCK_BYTES ? lz4.compress(bytes) : bytes),
    });
  if (compression !== 'zstd') return null;
  const zstd = zstdOf(await loadZstd());
  return complete(CompressionType.ZSTD, { encode: (bytes) => zstd.compress(bytes, (result) => result.slice()) });
}
