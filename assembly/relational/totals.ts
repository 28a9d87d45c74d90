// Sums, bits and extremes over frames. What they give for an empty frame means nothing.
import { compareBytes } from '../core/bytes';
import { Column } from '../core/column';
import { FEW_ROWS, Fold, accumulateFrames, MAX_ROWS_IN_ORDER } from './accumulate';
import { BitAggregate } from './kinds';

@unmanaged
class IntegerSum {
  sum: i64;
  /** Negative once the sum has wrapped around. */
  overflow: i64;

  @inline add(fold: Fold, row: i32): void {
    this.plus(fold.x.integer(row));
  }

  append(_: Fold, later: IntegerSum): void {
    this.plus(later.sum);
    this.overflow |= later.overflow;
  }

  emit(fold: Fold, frame: i32): void {
    fold.result.set<i64>(frame, this.sum);
    if (fold.variant && this.overflow < 0) fold.result.setNull(frame);
  }

  @inline private plus(term: i64): void {
    const sum = this.sum + term;
    this.overflow |= (this.sum ^ sum) & (term ^ sum);
    this.sum = sum;
  }
}

/** A `checked` sum that overflows on the way is null; another wraps around. */
export function sumIntegerFrames(starts: Column, ends: Column, values: Column, checked: bool): Column {
  const fold = Fold.create(values, values, Column.of<i64>(starts.length), i32(checked));
  return accumulateFrames<IntegerSum>(fold, starts, ends, checked ? MAX_ROWS_IN_ORDER : FEW_ROWS);
}

@unmanaged
class DoubleSum {
  sum: f64;

  @inline add(fold: Fold, row: i32): void {
    this.sum += fold.x.get<f64>(row);
  }

  append(_: Fold, later: DoubleSum): void {
    this.sum += later.sum;
  }

  emit(fold: Fold, frame: i32): void {
    fold.result.set<f64>(frame, this.sum);
  }
}

export function sumDoubleFrames(starts: Column, ends: Column, values: Column): Column {
  const fold = Fold.create(values, values, Column.of<f64>(starts.length), 0);
  return accumulateFrames<DoubleSum>(fold, starts, ends, MAX_ROWS_IN_ORDER);
}

/** 192 bits, which no number of rows can overflow. */
@unmanaged
class DecimalSum {
  low: u64;
  high: u64;
  top: i64;

  @inline add(fold: Fold, row: i32): void {
    const high = load<i64>(fold.x.address(row), 8);
    this.plus(load<u64>(fold.x.address(row)), high, high >> 63);
  }

  append(_: Fold, later: DecimalSum): void {
    this.plus(later.low, later.high, later.top);
  }

  emit(fold: Fold, frame: i32): void {
    const fits = this.top == i64(this.high) >> 63;
    fold.result.set<v128>(frame, i64x2(this.low, fits ? this.high : i64.MAX_VALUE));
  }

  @inline private plus(low: u64, high: u64, top: i64): void {
    this.low += low;
    const partial = this.high + high;
    this.high = partial + u64(this.low < low);
    this.top += top + i64(partial < high) + i64(this.high < partial);
  }
}

/** A sum that does not fit 128 bits comes out as one of 39 digits. */
export function sumDecimalFrames(starts: Column, ends: Column, values: Column): Column {
  return accumulateFrames<DecimalSum>(
    Fold.create(values, values, Column.of<v128>(starts.length), 0),
    starts,
    ends,
    FEW_ROWS,
  );
}

@unmanaged
class Bits {
  /** The bits that some row has set, that some row has clear, and that an odd number of rows have set. */
  ones: i64;
  zeros: i64;
  odd: i64;

  @inline add(fold: Fold, row: i32): void {
    const bits = fold.x.integer(row);
    this.ones |= bits;
    this.zeros |= ~bits;
    this.odd ^= bits;
  }

  append(_: Fold, later: Bits): void {
    this.ones |= later.ones;
    this.zeros |= later.zeros;
    this.odd ^= later.odd;
  }

  emit(fold: Fold, frame: i32): void {
    const merged = fold.variant == BitAggregate.And ? this.ones & ~this.zeros : this.ones;
    fold.result.setInteger(frame, fold.variant == BitAggregate.Xor ? this.odd : merged);
  }
}

/** Booleans are bits too. */
export function aggregateBitFrames(starts: Column, ends: Column, values: Column, operation: BitAggregate): Column {
  const fold = Fold.create(values, values, Column.ofWidth(starts.length, values.width), operation);
  return accumulateFrames<Bits>(fold, starts, ends, FEW_ROWS);
}

@unmanaged
class Least {
  /** The row's number plus one. */
  position: i64;

  @inline add(fold: Fold, row: i32): void {
    const keys = fold.x;
    const least = i32(this.position) - 1;
    if (least < 0 || compareBytes(keys.start(row), keys.size(row), keys.start(least), keys.size(least)) < fold.variant)
      this.position = row + 1;
  }

  append(fold: Fold, later: Least): void {
    if (later.position) this.add(fold, i32(later.position) - 1);
  }

  emit(fold: Fold, frame: i32): void {
    fold.result.set<i32>(frame, max(i32(this.position) - 1, 0));
    if (!this.position) fold.result.setNull(frame);
  }
}

/** The row of each frame with the least key, or null. */
export function leastInFrames(starts: Column, ends: Column, keys: Column, lastOfEquals: bool): Column {
  const fold = Fold.create(keys, keys, Column.of<i32>(starts.length), i32(lastOfEquals));
  return accumulateFrames<Least>(fold, starts, ends, FEW_ROWS);
}
