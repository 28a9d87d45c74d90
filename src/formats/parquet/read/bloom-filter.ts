// Asks a chunk's Bloom filter about a value. Only the block that the value falls into is read.
import { allocateBytes, guarded } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { readRange } from '../../../storage/input.js';
import type { Value } from '../../../types/value.js';
import { BLOOM_FILTER_HEADER, PHYSICAL } from '../common/metadata.js';
import type { RowGroupReader } from './row-group.js';
import type { LeafShape } from './shape.js';

const BLOCK_BYTES = 32;

/** The value as the file would store it, where that is certain. Floats are left out, since they have two zeros. */
function plainBytes(value: Value, { physical, conversion, encoding, width }: LeafShape): Uint8Array | undefined {
  if (physical === PHYSICAL.bytes || physical === PHYSICAL.fixedBytes) {
    if (conversion.kind === 'none' && value instanceof Uint8Array) return value;
    // A string that was not UTF-8 has lost bytes on its way here.
    return conversion.kind === 'string' && typeof value === 'string' && !value.includes('\ufffd')
      ? new TextEncoder().encode(value)
      : undefined;
  }
  const isInteger = physical === PHYSICAL.int32 || physical === PHYSICAL.int64;
  if (!isInteger || encoding?.kind === 'time-unit' || encoding?.kind === 'date-millis') return undefined;
  return new Uint8Array(BigInt64Array.of(BigInt(value as number | bigint)).buffer, 0, width);
}

export const hasBloomFilter = (group: RowGroupReader, leaf: LeafShape): boolean =>
  (group.metadataOf(leaf).bloomFilterOffset ?? 0) > 0;

/** Those of the values that the chunk surely lacks. */
export async function absentValues(group: RowGroupReader, leaf: LeafShape, values: readonly Value[]): Promise<Value[]> {
  const { bytes: file } = group.file;
  const start = group.metadataOf(leaf).bloomFilterOffset ?? 0;
  const [{ size = 0, algorithm, hash, compression }, headerSize] = await group.readStruct(
    BLOOM_FILTER_HEADER,
    start,
    file.size,
  );
  if (!algorithm?.splitBlock || !hash?.xxHash || !compression?.none) return [];
  if (size <= 0 || size % BLOCK_BYTES || start + headerSize + size > file.size)
    throw new Error('a Bloom filter is malformed');
  const absent: Value[] = [];
  for (const value of values) {
    const bytes = plainBytes(value, leaf);
    if (!bytes) continue;
    const hashed = guarded(() => kernels.bloomFilterHash(allocateBytes(bytes), bytes.length));
    const offset =
      start +
      headerSize +
      BLOCK_BYTES * Number(((BigInt.asUintN(64, hashed) >> 32n) * BigInt(size / BLOCK_BYTES)) >> 32n);
    const block = await readRange(file, offset, offset + BLOCK_BYTES);
    if (!guarded(() => kernels.bloomBlockHolds(allocateBytes(block), hashed))) absent.push(value);
  }
  return absent;
}
