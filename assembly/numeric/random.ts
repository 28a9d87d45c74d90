// Spark's sequences of random numbers and strings. Each kernel moves its generator on.
import { allocateRecord } from '../core/arena';
import { ZERO } from '../core/ascii';
import { Column } from '../core/column';
import { murmurLong } from '../hash/murmur3';
import { log } from './exponential';

/** What Scala seeds its hash of an array with. */
const ARRAY_SEED: u32 = 0x3c074a61;
const LOWER_A = 0x61;
const UPPER_A = 0x41;

@unmanaged
class XorShift {
  state: u64;
  /** Normal values come in pairs. This is the second, or NaN once it is used. */
  spare: f64;

  @inline nextBits(count: u64): u64 {
    let state = this.state;
    state ^= state << 21;
    state ^= state >> 35;
    state ^= state << 4;
    this.state = state;
    return state & ((1 << count) - 1);
  }

  @inline nextUniform(): f64 {
    const high = this.nextBits(26);
    return f64(i64((high << 27) + this.nextBits(27))) / 9.007199254740992e15;
  }

  /** Marsaglia's polar method. */
  nextNormal(): f64 {
    const spare = this.spare;
    this.spare = NaN;
    if (!isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.nextUniform() - 1;
      const y = 2 * this.nextUniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square == 0) continue;
      const factor = sqrt((-2 * log(square)) / square);
      this.spare = y * factor;
      return x * factor;
    }
  }
}

/** A generator, as the one value of a column. `key` holds the seed's upper and lower word. */
export function seedXorShift(key: usize): Column {
  const generator = allocateRecord<XorShift>();
  const bytes = bswap<u64>(rotl<u64>(load<u64>(key), 32));
  const low = murmurLong(bytes, ARRAY_SEED);
  // One seed in 2 ** 64 hashes to zero, which the shifts would never leave.
  generator.state = max<u64>((u64(murmurLong(bytes, low)) << 32) | u64(low), 1);
  generator.spare = NaN;
  return Column.create(1, i32(offsetof<XorShift>()), changetype<usize>(generator), 0);
}

export function drawDoubles(generator: usize, count: i32, areNormal: bool): Column {
  const random = changetype<XorShift>(generator);
  const doubles = Column.of<f64>(count);
  for (let row = 0; row < count; row++) doubles.set<f64>(row, areNormal ? random.nextNormal() : random.nextUniform());
  return doubles;
}

/** Strings of digits and letters. */
export function drawStrings(generator: usize, count: i32, size: i32): Column {
  const random = changetype<XorShift>(generator);
  const strings = Column.text(count, u64(count) * u64(size));
  let cursor = strings.values;
  for (let row = 0; row < count; row++) {
    for (const end = cursor + usize(size); cursor < end; cursor++) {
      const index = abs(i32(random.nextBits(32)) % 62);
      store<u8>(cursor, index + (index < 10 ? i32(ZERO) : index < 36 ? LOWER_A - 10 : UPPER_A - 36));
    }
    strings.endRow(row, cursor);
  }
  return strings;
}
