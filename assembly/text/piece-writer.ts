import { allocateArray, allocateRecord } from '../core/arena';
import { copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';

/** Builds a column of lists of text, whose number of elements is not known beforehand. */
@unmanaged
export class PieceWriter {
  lists: Column;
  pieces: TextWriter;
  count: i32;
  capacity: i32;

  /** With room for a few pieces of each row of the text. */
  static create(text: Column): PieceWriter {
    const writer = allocateRecord<PieceWriter>();
    writer.count = 0;
    writer.capacity = text.length + i32(text.totalSize / 4) + 16;
    writer.pieces = TextWriter.create(writer.capacity, text.totalSize);
    writer.lists = Column.text(text.length, 0);
    writer.lists.child = writer.pieces.column;
    return writer;
  }

  @inline add(start: usize, end: usize): void {
    if (this.count == this.capacity) this.grow();
    this.pieces.write(start, end - start);
    this.pieces.endRow(this.count++);
  }

  @inline endRow(row: i32): void {
    put<i32>(this.lists.offsets + 4, row, this.count);
  }

  finish(): Column {
    this.pieces.column.length = this.count;
    return this.lists;
  }

  private grow(): void {
    this.capacity *= 2;
    const offsets = allocateArray<i32>(this.capacity + 1);
    copyOver(offsets, this.pieces.column.offsets, usize(this.count + 1) * 4);
    this.pieces.column.offsets = offsets;
  }
}
