import { bytesEqual, compareBytes } from '../core/bytes';
import { mixWords } from './hash';

export const LONGEST_INLINE_KEY: usize = 16;
/** No encoded key starts with this byte. */
export const LONG_KEY: u64 = 0xff;

/** An order key that is too long for its entry: its size, then its bytes. */
@unmanaged
export class LongOrder {
  size: usize;

  @inline get bytes(): usize {
    return changetype<usize>(this) + 4;
  }
}

/**
 * A row's place in a keyed step. Its head, `low` and `high`, is a short key padded with zeros. For a
 * long key it is the hash under the LONG_KEY mark, then the key's address and size.
 * Entries without an order end after `row`.
 */
@unmanaged
export class Entry {
  low: u64;
  high: u64;
  row: i32;
  /** Breaks ties of `orderHead`: whether the value is not null, or the address of a LongOrder. */
  orderTail: u32;
  orderHead: u64;

  @inline static size(ordered: bool): usize {
    return ordered ? offsetof<Entry>() : offsetof<Entry>('orderTail');
  }

  @inline get isLong(): bool {
    return (this.low & LONG_KEY) == LONG_KEY;
  }

  @inline get longKey(): usize {
    return usize(this.high);
  }

  @inline get longSize(): usize {
    return usize(this.high >> 32);
  }

  @inline get hash(): u64 {
    return mixWords(this.low, select<u64>(0, this.high, this.isLong));
  }

  @inline hasHeadOf(other: Entry): bool {
    return ((this.low ^ other.low) | (this.high ^ other.high)) == 0;
  }

  @inline hasLongKeyOf(other: Entry): bool {
    if (this.low != other.low || !this.isLong || this.longSize != other.longSize) return false;
    return bytesEqual(this.longKey, other.longKey, this.longSize);
  }

  @inline precedes(other: Entry, longOrder: bool): bool {
    if (this.orderHead != other.orderHead) return this.orderHead < other.orderHead;
    if (!longOrder) return this.orderTail < other.orderTail;
    const mine = changetype<LongOrder>(this.orderTail);
    const theirs = changetype<LongOrder>(other.orderTail);
    return compareBytes(mine.bytes, mine.size, theirs.bytes, theirs.size) < 0;
  }
}
