import { allocate } from '../core/arena';
import { at, copyOver, put } from '../core/bytes';
import { powerOfTen } from './integers';

const MAX_LIMBS = 48;
/** The largest power of ten in one limb. */
const LIMB_DIGITS = 9;

/** A natural number of up to 1,536 bits, changed in place. Kernels make a few, and reuse them row after row. */
@unmanaged
export class Natural {
  /** Limbs in use, of 32 bits, least first; the last is never zero. */
  size: i32;

  static create(): Natural {
    const natural = changetype<Natural>(allocate(4 + 4 * MAX_LIMBS));
    natural.size = 0;
    return natural;
  }

  @inline private get limbs(): usize {
    return changetype<usize>(this) + 4;
  }

  @inline limb(index: i32): u64 {
    return u32(index) < u32(this.size) ? u64(at<u32>(this.limbs, index)) : 0;
  }

  @inline private setLimb(index: i32, value: u64): void {
    put<u32>(this.limbs, index, u32(value));
  }

  @inline private shrinkFrom(size: i32): void {
    while (size > 0 && at<u32>(this.limbs, size - 1) == 0) size--;
    this.size = size;
  }

  @inline get isZero(): bool {
    return this.size == 0;
  }

  /** Bits 0 to 63. */
  @inline get low(): u64 {
    return this.limb(0) | (this.limb(1) << 32);
  }

  /** Bits 64 to 127. */
  @inline get high(): u64 {
    return this.limb(2) | (this.limb(3) << 32);
  }

  get bitLength(): i32 {
    return this.isZero ? 0 : 32 * this.size + 32 - i32(clz(this.limb(this.size - 1)));
  }

  /** The 32 bits from a position, which may be negative. */
  bitsFrom(position: i32): u64 {
    const index = position >> 5;
    return ((this.limb(index) | (this.limb(index + 1) << 32)) >> u64(position & 31)) & 0xffffffff;
  }

  set(low: u64, high: u64 = 0): void {
    store<u64>(this.limbs, low);
    store<u64>(this.limbs, high, 8);
    this.shrinkFrom(4);
  }

  copyFrom(other: Natural): void {
    copyOver(this.limbs, other.limbs, usize(other.size) * 4);
    this.size = other.size;
  }

  compare(other: Natural): i32 {
    if (this.size != other.size) return this.size - other.size;
    for (let index = this.size - 1; index >= 0; index--) {
      if (this.limb(index) != other.limb(index)) return this.limb(index) < other.limb(index) ? -1 : 1;
    }
    return 0;
  }

  add(other: Natural): void {
    const size = max(this.size, other.size) + 1;
    let carry: u64 = 0;
    for (let index = 0; index < size; index++) {
      carry += this.limb(index) + other.limb(index);
      this.setLimb(index, carry);
      carry >>= 32;
    }
    this.shrinkFrom(size);
  }

  /** Becomes the distance to `other`, and tells whether `other` was the greater. */
  subtract(other: Natural): bool {
    const swapped = this.compare(other) < 0;
    const size = max(this.size, other.size);
    let carry: i64 = 0;
    for (let index = 0; index < size; index++) {
      const difference = i64(this.limb(index)) - i64(other.limb(index));
      carry += swapped ? -difference : difference;
      this.setLimb(index, u64(carry));
      carry >>= 32;
    }
    this.shrinkFrom(size);
    return swapped;
  }

  multiplyAdd(factor: u32, addend: u32): void {
    let carry = u64(addend);
    for (let index = 0; index < this.size; index++) {
      carry += this.limb(index) * u64(factor);
      this.setLimb(index, carry);
      carry >>= 32;
    }
    this.setLimb(this.size, carry);
    this.shrinkFrom(this.size + 1);
  }

  setProduct(a: Natural, b: Natural): void {
    for (let index = 0; index < b.size; index++) this.setLimb(index, 0);
    for (let outer = 0; outer < a.size; outer++) {
      let carry: u64 = 0;
      for (let inner = 0; inner < b.size; inner++) {
        carry += a.limb(outer) * b.limb(inner) + u64(at<u32>(this.limbs, outer + inner));
        this.setLimb(outer + inner, carry);
        carry >>= 32;
      }
      this.setLimb(outer + b.size, carry);
    }
    this.shrinkFrom(a.size + b.size);
  }

  /** Divides, and returns the remainder. */
  divideSmall(divisor: u32): u32 {
    let remainder: u64 = 0;
    for (let index = this.size - 1; index >= 0; index--) {
      const part = (remainder << 32) | this.limb(index);
      const quotient = part / u64(divisor);
      this.setLimb(index, quotient);
      remainder = part - quotient * u64(divisor);
    }
    this.shrinkFrom(this.size);
    return u32(remainder);
  }

  /** Long division: this becomes the remainder. */
  divide(divisor: Natural, quotient: Natural): void {
    const places = max(this.size - divisor.size + 1, 0);
    // Estimates from the divisor's leading 32 bits are at most two too great.
    const leadingPosition = divisor.bitLength - 32;
    const leading = divisor.bitsFrom(leadingPosition);
    this.setLimb(this.size++, 0);
    for (let place = places - 1; place >= 0; place--) {
      const position = leadingPosition + 32 * place;
      const window = (this.bitsFrom(position + 32) << 32) | this.bitsFrom(position);
      let digit = min<u64>(window / leading, 0xffffffff);
      let overdrawn = this.subtractMultiple(divisor, digit, place);
      for (; overdrawn; digit--) overdrawn = !this.addBack(divisor, place);
      quotient.setLimb(place, digit);
    }
    quotient.shrinkFrom(places);
    this.shrinkFrom(this.size);
  }

  /** Multiplies by a power of ten. */
  shiftUp(digits: i32): void {
    for (; digits > 0; digits -= LIMB_DIGITS) this.multiplyAdd(u32(powerOfTen(min(digits, LIMB_DIGITS))), 0);
  }

  /** Divides by a power of ten, rounding down, and tells whether anything was lost. */
  shiftDown(digits: i32): bool {
    let lost: u32 = 0;
    for (; digits > 0 && !this.isZero; digits -= LIMB_DIGITS) {
      lost |= this.divideSmall(u32(powerOfTen(min(digits, LIMB_DIGITS))));
    }
    return lost != 0;
  }

  /** Multiplies by a power of ten that may be negative, rounding halves up. */
  rescale(digits: i32): void {
    if (digits >= 0) return this.shiftUp(digits);
    this.shiftDown(-digits - 1);
    if (this.divideSmall(10) >= 5) this.multiplyAdd(1, 1);
  }

  /** Tells whether the result is negative. */
  private subtractMultiple(divisor: Natural, digit: u64, place: i32): bool {
    let product: u64 = 0;
    let borrow: i64 = 0;
    for (let index = 0; index <= divisor.size; index++) {
      product = (product >> 32) + divisor.limb(index) * digit;
      borrow += i64(this.limb(place + index)) - i64(product & 0xffffffff);
      this.setLimb(place + index, u64(borrow));
      borrow >>= 32;
    }
    return borrow < 0;
  }

  /** Tells whether the result is no longer negative. */
  private addBack(divisor: Natural, place: i32): bool {
    let carry: u64 = 0;
    for (let index = 0; index <= divisor.size; index++) {
      carry += this.limb(place + index) + divisor.limb(index);
      this.setLimb(place + index, carry);
      carry >>= 32;
    }
    return carry != 0;
  }
}
