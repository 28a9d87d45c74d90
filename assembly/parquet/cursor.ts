import { allocateRecord } from '../core/arena';

/** A position within bytes that may be damaged. Reading past their end gives zeros and sets `hasFailed`. */
@unmanaged
export class Cursor {
  address: usize;
  end: usize;
  hasFailed: bool;

  static over(address: usize, size: usize): Cursor {
    const cursor = allocateRecord<Cursor>();
    cursor.address = address;
    cursor.end = address + size;
    cursor.hasFailed = false;
    return cursor;
  }

  @inline get left(): usize {
    return this.end - this.address;
  }

  /** Passes over some bytes, and gives their address. */
  @inline take(size: u64): usize {
    const start = this.address;
    if (size > u64(this.left)) this.hasFailed = true;
    else this.address += usize(size);
    return start;
  }

  varint(): u64 {
    let value: u64 = 0;
    for (let shift: u64 = 0; shift < 70 && this.left; shift += 7) {
      const byte = u64(load<u8>(this.address++));
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    this.hasFailed = true;
    return 0;
  }

  zigzag(): i64 {
    const value = this.varint();
    return i64(value >> 1) ^ -i64(value & 1);
  }
}

/**
 * The number of up to 57 bits that starts at a bit.
 * @inline
 */
export function bitsAt(start: usize, bit: u64, bits: i32): u64 {
  return (load<u64>(start + usize(bit >> 3)) >> (bit & 7)) & ((u64(1) << u64(bits)) - 1);
}
