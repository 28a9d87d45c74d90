import { allocate, allocateArray, allocateRecord, checkedSize } from './arena';
import { at, fillOver, put } from './bytes';

/** The validity of a row that a kernel leaves for TypeScript to finish. */
const DEFERRED: u8 = 2;

/**
 * The kernels' view of a column; src/memory/record.ts describes the layouts and their rules.
 * The accessors treat a constant as a column that holds one value in every row.
 */
@unmanaged
export class Column {
  length: i32;
  /** Row numbers are ANDed with this: 0 for a constant, all ones otherwise. */
  rowMask: i32;
  /** Bytes a value, or 0 for text and lists. */
  width: i32;
  /** One byte a row, or 0 when no row is null. */
  validity: usize;
  values: usize;
  offsets: usize;
  /** The elements of a list. */
  child: Column | null;

  static create(length: i32, width: i32, values: usize, offsets: usize): Column {
    const column = allocateRecord<Column>();
    column.length = length;
    column.rowMask = -1;
    column.width = width;
    column.validity = 0;
    column.values = values;
    column.offsets = offsets;
    column.child = null;
    return column;
  }

  static ofWidth(length: i32, width: i32): Column {
    return Column.create(length, width, allocate(checkedSize(u64(length) * u64(width))), 0);
  }

  static of<T>(length: i32): Column {
    return Column.ofWidth(length, i32(sizeof<T>()));
  }

  /** Text with room for `capacity` bytes. The kernel ends every row with `endRow`. */
  static text(length: i32, capacity: u64): Column {
    const offsets = allocateArray<i32>(length + 1);
    store<i32>(offsets, 0);
    return Column.create(length, 0, allocate(checkedSize(capacity)), offsets);
  }

  @inline get isConstant(): bool {
    return this.rowMask == 0;
  }

  @inline get<T>(row: i32): T {
    return at<T>(this.values, row & this.rowMask);
  }

  @inline set<T>(row: i32, value: T): void {
    put<T>(this.values, row, value);
  }

  /** Where a fixed-width value lies. */
  @inline address(row: i32): usize {
    return this.values + usize(row & this.rowMask) * usize(this.width);
  }

  /** The vector at a byte offset into fixed-width values. */
  @inline vector(offset: usize): v128 {
    return v128.load(this.values + (offset & usize(this.rowMask)));
  }

  /** A signed integer of any width up to 8. */
  @inline integer(row: i32): i64 {
    const unused = i64(64 - 8 * this.width);
    return (load<i64>(this.address(row)) << unused) >> unused;
  }

  /** Stores an integer's low bytes. It spills into later rows, so rows must be set in order. */
  @inline setInteger(row: i32, value: i64): void {
    store<i64>(this.address(row), value);
  }

  /** Whether an integer of this column's width can hold the value. */
  @inline holds(value: i64): bool {
    const unused = i64(64 - 8 * this.width);
    return (value << unused) >> unused == value;
  }

  @inline isValid(row: i32): bool {
    return this.validity == 0 || at<u8>(this.validity, row & this.rowMask) != 0;
  }

  setNull(row: i32): void {
    this.setValidity(row, 0);
  }

  /** Leaves a rare fixed-width row to `finishDeferred` in TypeScript. */
  defer(row: i32): void {
    this.setValidity(row, DEFERRED);
  }

  /** The first byte or element of a row, counted from the column's first. */
  @inline offset(row: i32): i32 {
    return at<i32>(this.offsets, row & this.rowMask);
  }

  @inline endOffset(row: i32): i32 {
    return at<i32>(this.offsets + 4, row & this.rowMask);
  }

  @inline start(row: i32): usize {
    return this.values + usize(this.offset(row));
  }

  @inline end(row: i32): usize {
    return this.values + usize(this.endOffset(row));
  }

  @inline size(row: i32): usize {
    return usize(this.endOffset(row) - this.offset(row));
  }

  /** The bytes or elements of all rows together. */
  get totalSize(): u64 {
    if (this.isConstant) return u64(this.size(0)) * u64(this.length);
    return u64(at<i32>(this.offsets, this.length));
  }

  @inline endRow(row: i32, cursor: usize): void {
    put<i32>(this.offsets + 4, row, i32(cursor - this.values));
  }

  private setValidity(row: i32, state: u8): void {
    if (this.validity == 0) {
      this.validity = allocate(usize(this.length));
      fillOver(this.validity, 1, usize(this.length));
    }
    put<u8>(this.validity, row, state);
  }
}

/** Any number of columns, as one argument. */
@unmanaged
export class Columns {
  count: i32;

  @inline at(index: i32): Column {
    return changetype<Column>(at<usize>(changetype<usize>(this) + 4, index));
  }
}
