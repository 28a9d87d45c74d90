// Sums, bits and extremes over frames. What they give for an empty frame means nothing.
import { compareBytes } from '../core/bytes';
import { Column } from '../core/column';
import { FEW_ROWS, Operands, overFrames } from './accumulate';
import { BitAggregate } from './kinds';

/** With a variant of 1, a sum that overflows on the way is null. Otherwise it wraps around. */
@unmanaged
export class IntegerSum {
  sum: i64;
  /** Negative once the sum has wrapped around. */
  overflow: i64;

  @inline add(operands: Operands, row: i32): void {
    this.plus(operands.x.integer(row));
  }

  append(_: Operands, later: IntegerSum): void {
    this.plus(later.sum);
    this.overflow |= later.overflow;
  }

  emit(operands: Operands, frame: i32): void {
    operands.result.set<i64>(frame, this.sum);
    if (operands.variant && this.overflow < 0) operands.result.setNull(frame);
  }

  @inline private plus(term: i64): void {
    const sum = this.sum + term;
    this.overflow |= (this.sum ^ sum) & (term ^ sum);
    this.sum = sum;
  }
}

@unmanaged
export class DoubleSum {
  sum: f64;

  @inline add(operands: Operands, row: i32): void {
    this.sum += operands.x.get<f64>(row);
  }

  append(_: Operands, later: DoubleSum): void {
    this.sum += later.sum;
  }

  emit(operands: Operands, frame: i32): void {
    operands.result.set<f64>(frame, this.sum);
  }
}

/** 192 bits, which no number of rows can overflow. A sum that does not fit 128 comes out as one of 39 digits. */
@unmanaged
export class DecimalSum {
  low: u64;
  high: u64;
  top: i64;

  @inline add(operands: Operands, row: i32): void {
    const high = load<i64>(operands.x.address(row), 8);
    this.plus(load<u64>(operands.x.address(row)), high, high >> 63);
  }

  append(_: Operands, later: DecimalSum): void {
    this.plus(later.low, later.high, later.top);
  }

  emit(operands: Operands, frame: i32): void {
    const fits = this.top == i64(this.high) >> 63;
    operands.result.set<v128>(frame, i64x2(this.low, fits ? this.high : i64.MAX_VALUE));
  }

  @inline private plus(low: u64, high: u64, top: i64): void {
    const sum = this.low + low;
    const carry = u64(sum < low);
    this.low = sum;
    // Most terms fit the low word, and then their sign and the carry cancel out.
    if (((high + carry) | (u64(top) + carry)) == 0) return;
    const partial = this.high + high;
    this.high = partial + carry;
    this.top += top + i64(partial < high) + i64(this.high < partial);
  }
}

/** Booleans are bits too. */
@unmanaged
export class Bits {
  /** The bits that some row has set, that some row has clear, and that an odd number of rows have set. */
  ones: i64;
  zeros: i64;
  odd: i64;

  @inline add(operands: Operands, row: i32): void {
    const bits = operands.x.integer(row);
    this.ones |= bits;
    this.zeros |= ~bits;
    this.odd ^= bits;
  }

  append(_: Operands, later: Bits): void {
    this.ones |= later.ones;
    this.zeros |= later.zeros;
    this.odd ^= later.odd;
  }

  emit(operands: Operands, frame: i32): void {
    const merged = operands.variant == BitAggregate.And ? this.ones & ~this.zeros : this.ones;
    operands.result.setInteger(frame, operands.variant == BitAggregate.Xor ? this.odd : merged);
  }
}

@unmanaged
class Least {
  /** The row's number plus one. */
  position: i64;

  @inline add(operands: Operands, row: i32): void {
    const keys = operands.x;
    const least = i32(this.position) - 1;
    if (
      least < 0 ||
      compareBytes(keys.start(row), keys.size(row), keys.start(least), keys.size(least)) < operands.variant
    )
      this.position = row + 1;
  }

  append(operands: Operands, later: Least): void {
    if (later.position) this.add(operands, i32(later.position) - 1);
  }

  emit(operands: Operands, frame: i32): void {
    operands.result.set<i32>(frame, max(i32(this.position) - 1, 0));
    if (!this.position) operands.result.setNull(frame);
  }
}

/** The row of each frame with the least key, or null. */
export function leastInFrames(starts: Column, ends: Column, keys: Column, lastOfEquals: bool): Column {
  const operands = Operands.create(keys, keys, Column.of<i32>(starts.length), i32(lastOfEquals));
  return overFrames<Least>(operands, starts, ends, FEW_ROWS);
}
