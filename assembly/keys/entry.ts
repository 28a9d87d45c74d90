import { bytesEqual, compareBytes } from '../core/bytes';
import { mixWords } from './hash';

export const LONGEST_INLINE_KEY: usize = 16;
/** No encoded key starts with this byte. */
export const LONG_KEY: u64 = 0xff;

/** A stored key that is too long for its entry: its size, then its bytes. */
@unmanaged
export class LongKey {
  size: usize;

  @inline get bytes(): usize {
    return changetype<usize>(this) + 4;
  }
}

/**
 * A row's place in a keyed step. A short key stands in `low` and `high`, padded with zeros. For a
 * long one, `low` is its hash under the LONG_KEY mark, and `high` the address of a LongKey.
 * Entries without an order end after `row`.
 */
@unmanaged
export class Entry {
  low: u64;
  high: u64;
  row: i32;
  /** The next four bytes of a short order key, or the address of a LongKey. */
  orderTail: u32;
  /** The order key's first eight bytes, as a number. */
  orderHead: u64;

  @inline static size(ordered: bool): usize {
    return ordered ? offsetof<Entry>() : offsetof<Entry>('orderTail');
  }

  @inline get isLong(): bool {
    return (this.low & LONG_KEY) == LONG_KEY;
  }

  @inline get hash(): u64 {
    return this.isLong ? this.low : mixWords(this.low, this.high);
  }

  @inline hasKeyOf(other: Entry): bool {
    if (this.low != other.low) return false;
    if (!this.isLong) return this.high == other.high;
    const mine = changetype<LongKey>(usize(this.high));
    const theirs = changetype<LongKey>(usize(other.high));
    return mine.size == theirs.size && bytesEqual(mine.bytes, theirs.bytes, mine.size);
  }

  @inline precedes(other: Entry, longOrder: bool): bool {
    if (this.orderHead != other.orderHead) return this.orderHead < other.orderHead;
    if (!longOrder) return this.orderTail < other.orderTail;
    const mine = changetype<LongKey>(this.orderTail);
    const theirs = changetype<LongKey>(other.orderTail);
    return compareBytes(mine.bytes, mine.size, theirs.bytes, theirs.size) < 0;
  }
}
