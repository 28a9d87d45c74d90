// Spark's `hash` and `xxhash64`: each value that is not null is hashed with the hash so far as its seed.
// The type of the hash, u32 or u64, chooses the algorithm.
import { allocate } from '../core/arena';
import { at } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { murmurBytes, murmurInt, murmurLong } from './murmur3';
import { xxBytes, xxInt, xxLong } from './xxhash64';
import { HashedAs } from './kinds';

const FIRST_SEED = 42;

/** @inline */
function ofInt<Hash>(value: u32, seed: Hash): Hash {
  return (sizeof<Hash>() == 4 ? murmurInt(value, seed as u32) : xxInt(value, seed as u64)) as Hash;
}

/** @inline */
function ofLong<Hash>(value: u64, seed: Hash): Hash {
  return (sizeof<Hash>() == 4 ? murmurLong(value, seed as u32) : xxLong(value, seed as u64)) as Hash;
}

/** @inline */
function ofBytes<Hash>(start: usize, end: usize, seed: Hash): Hash {
  return (sizeof<Hash>() == 4 ? murmurBytes(start, end, seed as u32) : xxBytes(start, end, seed as u64)) as Hash;
}

/** Writes a decimal in big-endian order, and returns where its shortest form with a sign bit starts. */
function writeBigInteger(target: usize, decimal: usize): usize {
  const low = load<i64>(decimal);
  const high = load<i64>(decimal, 8);
  store<i64>(target, bswap<i64>(high));
  store<i64>(target, bswap<i64>(low), 8);
  const sign = high >> 63;
  const signBits = high == sign ? 64 + clz(low ^ sign) : clz(high ^ sign);
  return target + usize((signBits - 1) >> 3);
}

/** @inline */
function kindOf(shapes: usize, part: i32): HashedAs {
  return at<i32>(shapes, 2 * part);
}

/** @inline */
function partAfter(shapes: usize, part: i32): i32 {
  return at<i32>(shapes, 2 * part + 1);
}

function ofNested<Hash>(parts: Columns, shapes: usize, part: i32, row: i32, seed: Hash, scratch: usize): Hash {
  const column = parts.at(part);
  if (kindOf(shapes, part) == HashedAs.List) {
    for (let element = column.offset(row); element < column.endOffset(row); element++)
      seed = ofValue<Hash>(parts, shapes, part + 1, element, seed, scratch);
  } else {
    for (let field = part + 1; field < partAfter(shapes, part); field = partAfter(shapes, field))
      seed = ofValue<Hash>(parts, shapes, field, row & column.rowMask, seed, scratch);
  }
  return seed;
}

/** Both zeros hash alike, and so do all NaNs. */
function ofValue<Hash>(parts: Columns, shapes: usize, part: i32, row: i32, seed: Hash, scratch: usize): Hash {
  const column = parts.at(part);
  if (!column.isValid(row)) return seed;
  switch (kindOf(shapes, part)) {
    case HashedAs.Int:
      return ofInt<Hash>(u32(column.integer(row)), seed);
    case HashedAs.Long:
      return ofLong<Hash>(load<u64>(column.address(row)), seed);
    case HashedAs.Float:
      return ofInt<Hash>(isNaN(column.get<f32>(row)) ? 0x7fc00000 : reinterpret<u32>(column.get<f32>(row) + 0), seed);
    case HashedAs.Double:
      return ofLong<Hash>(
        isNaN(column.get<f64>(row)) ? 0x7ff8000000000000 : reinterpret<u64>(column.get<f64>(row) + 0),
        seed,
      );
    case HashedAs.BigInteger:
      return ofBytes<Hash>(writeBigInteger(scratch, column.address(row)), scratch + 16, seed);
    case HashedAs.Bytes:
      return ofBytes<Hash>(column.start(row), column.end(row), seed);
    default:
      return ofNested<Hash>(parts, shapes, part, row, seed, scratch);
  }
}

function ofRows<Hash>(parts: Columns, shapes: usize): Column {
  const hashes = Column.of<Hash>(parts.at(0).length);
  const scratch = allocate(16);
  for (let row = 0; row < hashes.length; row++) hashes.set<Hash>(row, FIRST_SEED as Hash);
  for (let part = 0; part < parts.count; part = partAfter(shapes, part)) {
    for (let row = 0; row < hashes.length; row++)
      hashes.set<Hash>(row, ofValue<Hash>(parts, shapes, part, row, hashes.get<Hash>(row), scratch));
  }
  return hashes;
}

/**
 * `parts` lists columns, each followed by all that are nested in it. `shapes` has two integers
 * for each: how it is hashed, and the index of the next part that is not nested in it.
 */
export function hashValues(parts: Columns, shapes: usize, width: i32): Column {
  return width == 4 ? ofRows<u32>(parts, shapes) : ofRows<u64>(parts, shapes);
}
