// Compresses and decompresses pages, on any thread.
import { blockCodecs } from '#block-codecs';
import { fixedColumn } from '../../../columns/column.js';
import { allocate, allocateBytes } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { bytesAt } from '../../../memory/pages.js';
import { type ZstdModule, zstdOf } from '../../codecs/zstd.js';
import { CODEC } from './metadata.js';

/** Plain data. */
export interface Codec {
  readonly id: number;
  readonly zstd?: ZstdModule | undefined;
}

/** Bytes in shared memory. */
export interface Span {
  readonly address: number;
  readonly size: number;
}

/** Neither Snappy nor LZ4 can make more of a byte, so a page that claims more takes no memory. */
const MAX_RATIO = 256;
const LZ4_FRAME_MAGIC = 0x184d2204;

const bytesOf = ({ address, size }: Span): Uint8Array => bytesAt(address, size);
const spanOf = (bytes: Uint8Array): Span => ({ address: allocateBytes(bytes), size: bytes.length });

export function viewOf({ address, size }: Span): DataView {
  const bytes = bytesAt(address, size);
  return new DataView(bytes.buffer, address, size);
}

export function compressPage({ id, zstd }: Codec, page: Span): Span {
  if (id === CODEC.none) return page;
  if (id === CODEC.gzip) return spanOf(blockCodecs.gzip(bytesOf(page)));
  if (zstd) return zstdOf(zstd).compress(bytesOf(page), spanOf);
  const { values, length } = (id === CODEC.snappy ? kernels.compressSnappy : kernels.compressLz4)(
    fixedColumn(page.size, 1, page.address),
  );
  return { address: values, size: length };
}

function fromLz4Block(input: Span, { address, size }: Span): boolean {
  return kernels.decompressLz4(input.address, input.size, address, address, address + size) === address + size;
}

/** Hadoop puts each block after two big-endian sizes: that of its output, and its own. */
function fromHadoopLz4(input: Span, output: Span): boolean {
  const view = viewOf(input);
  let [read, written] = [0, 0];
  while (read + 8 <= input.size) {
    const [rawSize, size] = [view.getUint32(read), view.getUint32(read + 4)];
    if (size > input.size - read - 8 || rawSize > output.size - written) return false;
    if (
      !fromLz4Block({ address: input.address + read + 8, size }, { address: output.address + written, size: rawSize })
    )
      return false;
    [read, written] = [read + 8 + size, written + rawSize];
  }
  return read === input.size && written === output.size;
}

/** LZ4's frame format. Its optional checksums are passed over. */
function fromLz4Frame(input: Span, { address, size }: Span): boolean {
  const view = viewOf(input);
  if (input.size < 11 || view.getUint32(0, true) !== LZ4_FRAME_MAGIC) return false;
  const flags = view.getUint8(4);
  const [blockChecksum, contentSize, dictionaryId] = [flags & 16 ? 4 : 0, flags & 8, flags & 1 ? 4 : 0];
  let [read, out] = [7 + contentSize + dictionaryId, address];
  for (let header = view.getUint32(read, true); header; header = view.getUint32(read, true)) {
    const [start, blockSize, isRaw] = [input.address + read + 4, header & 0x7fffffff, header >>> 31];
    if (blockSize > input.size - read - 4 || (isRaw && blockSize > address + size - out)) return false;
    if (isRaw) kernels.copyOver(out, start, blockSize);
    out = isRaw ? out + blockSize : kernels.decompressLz4(start, blockSize, address, out, address + size);
    if (!out) return false;
    read += 4 + blockSize + blockChecksum;
  }
  return out === address + size;
}

function byKernels(id: number, input: Span, size: number): Span | undefined {
  if (size > MAX_RATIO * input.size) return undefined;
  const output = { address: allocate(size), size };
  if (id === CODEC.snappy)
    return kernels.decompressSnappy(input.address, input.size, output.address, size) ? output : undefined;
  // Writers have meant three things by the older of LZ4's two codecs.
  const readers = id === CODEC.lz4 ? [fromLz4Block] : [fromHadoopLz4, fromLz4Frame, fromLz4Block];
  return readers.some((read) => read(input, output)) ? output : undefined;
}

function decompressed({ id, zstd }: Codec, input: Span, size: number): Span | undefined {
  if (id === CODEC.gzip) return spanOf(blockCodecs.gunzip(bytesOf(input), size));
  if (id === CODEC.brotli) return spanOf(blockCodecs.decompressBrotli(bytesOf(input), size));
  return zstd ? zstdOf(zstd).decompress(bytesOf(input), size, spanOf) : byKernels(id, input, size);
}

export function decompressPage(codec: Codec, input: Span, size: number): Span {
  if (codec.id === CODEC.none || size === 0) return { ...input, size: size && input.size };
  const output = decompressed(codec, input, size);
  if (output?.size !== size) throw new Error('a page cannot be decompressed');
  return output;
}
