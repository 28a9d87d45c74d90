// The shortest digits that read back as a float or double, by the Schubfach method.
import { allocateRecord } from '../core/arena';
import { multiplyHigh } from '../math/integers';
import { binaryExponent, leadingBits } from './powers';

/** The greatest power of ten that 128 bits hold exactly. */
const LAST_EXACT_POWER = 55;

/**
 * The top 64 bits of a 192-bit product, made odd if it lost anything.
 * @inline
 */
function multiplyToOdd(high: u64, low: u64, factor: u64): u64 {
  const carry = multiplyHigh(low, factor);
  const middle = high * factor + carry;
  return (multiplyHigh(high, factor) + u64(middle < carry)) | u64(middle > 1);
}

/** digits × 10 ** exponent, without zeros at the end of the digits. */
@unmanaged
export class Shortest {
  digits: u64;
  exponent: i32;

  static create(): Shortest {
    return allocateRecord<Shortest>();
  }

  /** For a finite value other than zero; the sign is ignored. */
  ofDouble(value: f64): void {
    const bits = reinterpret<u64>(abs(value));
    this.ofBits(bits & ((1 << 52) - 1), i32(bits >> 52), 52, 1075, 3);
  }

  ofFloat(value: f32): void {
    const bits = reinterpret<u32>(abs(value));
    this.ofBits(u64(bits & ((1 << 23) - 1)), i32(bits >> 23), 23, 150, 8);
  }

  /** Java prints at least two digits, so the subnormals under `tiny` are worked out at ten times their size. */
  private ofBits(fraction: u64, biased: i32, fractionBits: u64, bias: i32, tiny: u64): void {
    const scaledUp = biased == 0 && fraction < tiny;
    if (biased) this.find(fraction | (1 << fractionBits), biased - bias, fraction == 0 && biased > 1);
    else this.find(scaledUp ? fraction * 10 : fraction, 1 - bias, false);
    this.exponent -= i32(scaledUp);
    if (this.digits % 10) return;
    this.dropZeros(100_000_000, 8);
    this.dropZeros(100_000_000, 8);
    this.dropZeros(10_000, 4);
    this.dropZeros(100, 2);
    this.dropZeros(10, 1);
  }

  @inline private dropZeros(power: u64, count: i32): void {
    const quotient = this.digits / power;
    if (quotient * power != this.digits) return;
    this.digits = quotient;
    this.exponent += count;
  }

  /** For significand × 2 ** power. All bounds are held at four times their size. */
  private find(significand: u64, power: i32, nearerBelow: bool): void {
    const exponent = (power * 1262611 - (nearerBelow ? 524031 : 0)) >> 22;
    const shift = u64(power + binaryExponent(-exponent) + 1);
    const entry = leadingBits(-exponent);
    const high = load<u64>(entry, 8);
    const low = load<u64>(entry) + u64(u32(-exponent) > u32(LAST_EXACT_POWER));
    const odd = significand & 1;
    const lower = multiplyToOdd(high, low, (4 * significand - 2 + u64(nearerBelow)) << shift) + odd;
    const middle = multiplyToOdd(high, low, (4 * significand) << shift);
    const upper = multiplyToOdd(high, low, (4 * significand + 2) << shift) - odd;
    const below = middle >> 2;
    const tens = below / 10;
    const oneTenFits = i32(below >= 100) & i32(lower <= 40 * tens != 40 * tens + 40 <= upper);
    const belowFits = lower <= 4 * below;
    const aboveFits = 4 * below + 4 <= upper;
    const nearerAbove = middle + (below & 1) > 4 * below + 2;
    const ones = below + u64(select<bool>(nearerAbove, aboveFits, belowFits == aboveFits));
    this.digits = select<u64>(tens + u64(lower > 40 * tens), ones, oneTenFits);
    this.exponent = exponent + oneTenFits;
  }
}
