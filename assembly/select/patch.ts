// Columns with some of their rows replaced. The rows between are copied as whole runs.
import { at, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** Copies rows `from` to `to` of `source` to the same rows of `result`, at `cursor`. Gives the next cursor. */
function copyRun(result: Column, cursor: usize, source: Column, from: i32, to: i32): usize {
  const size = usize(source.offset(to) - source.offset(from));
  const shift = i32x4.splat(i32(cursor - result.values) - source.offset(from));
  const sourceEnds = source.offsets + 4;
  const resultEnds = result.offsets + 4;
  copyOver(cursor, source.start(from), size);
  for (let position = usize(from) * 4; position < usize(to) * 4; position += 16) {
    put<v128>(resultEnds + position, 0, i32x4.add(v128.load(sourceEnds + position), shift));
  }
  return cursor + size;
}

/** `rows` ascend, and `patches` holds a value for each. `column` is no constant. */
export function patchText(column: Column, rows: Column, patches: Column): Column {
  const result = Column.text(column.length, column.totalSize + patches.totalSize);
  let cursor = result.values;
  let next = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows.get<i32>(index);
    cursor = copyRun(result, cursor, column, next, row);
    copyOver(cursor, patches.start(index), patches.size(index));
    cursor += patches.size(index);
    result.endRow(row, cursor);
    next = row + 1;
  }
  copyRun(result, cursor, column, next, column.length);
  return result;
}

function scatterValues<T>(target: usize, rows: Column, patches: Column): void {
  const numbers = rows.values;
  const source = patches.values;
  for (let index = 0, count = rows.length, mask = patches.rowMask; index < count; index++)
    put<T>(target, at<i32>(numbers, index), at<T>(source, index & mask));
}

/** The same for values of 1, 2, 4, 8 or 16 bytes. */
export function patchFixed(column: Column, rows: Column, patches: Column): Column {
  const width = column.width;
  const result = Column.ofWidth(column.length, width);
  copyOver(result.values, column.values, usize(column.length) * usize(width));
  if (width == 1) scatterValues<u8>(result.values, rows, patches);
  else if (width == 2) scatterValues<u16>(result.values, rows, patches);
  else if (width == 4) scatterValues<u32>(result.values, rows, patches);
  else if (width == 8) scatterValues<u64>(result.values, rows, patches);
  else scatterValues<v128>(result.values, rows, patches);
  return result;
}
