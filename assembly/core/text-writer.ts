import { allocate, allocateRecord, checkedSize } from './arena';
import { copyOver } from './bytes';
import { Column } from './column';

/** Builds a text column whose size is not known beforehand. */
@unmanaged
export class TextWriter {
  column: Column;
  cursor: usize;
  limit: usize;

  static create(length: i32, expectedSize: u64): TextWriter {
    const writer = allocateRecord<TextWriter>();
    writer.column = Column.text(length, expectedSize);
    writer.cursor = writer.column.values;
    writer.limit = writer.cursor + usize(expectedSize);
    return writer;
  }

  /** Makes room for `size` bytes at `cursor`, which may move. */
  @inline reserve(size: usize): void {
    if (size > this.limit - this.cursor) this.grow(size);
  }

  @inline write(source: usize, size: usize): void {
    this.reserve(size);
    copyOver(this.cursor, source, size);
    this.cursor += size;
  }

  @inline writeByte(byte: u32): void {
    this.reserve(1);
    store<u8>(this.cursor++, byte);
  }

  @inline endRow(row: i32): void {
    this.column.endRow(row, this.cursor);
  }

  private grow(size: usize): void {
    const used = this.cursor - this.column.values;
    const capacity = checkedSize(u64(used) + max(u64(used) / 2, u64(size)) + 1024);
    const values = allocate(capacity);
    copyOver(values, this.column.values, used);
    this.column.values = values;
    this.cursor = values + used;
    this.limit = values + capacity;
  }
}
