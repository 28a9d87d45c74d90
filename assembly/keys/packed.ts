// Several integers as one head. Encoded, two bigints would already be a long key, though their values are mostly small.
import { at, fillOver, put } from '../core/bytes';
import { Column, Columns } from '../core/column';

/** The first byte of a packed head. No encoded key starts with it. Its low bits say which parts are null. */
const PACKED_KEY: u64 = 0x80;

/** Sets the bits of one part in all heads. A row whose value needs more bits becomes null. */
function packPart(heads: Column, column: Column, index: i32, position: i32, bits: i32): void {
  const unused = i64(64 - bits);
  const absent = i64(64 - 8 * column.width);
  const width = usize(column.width);
  const validity = column.validity;
  const lowMask = select<u64>(-1, 0, position < 64);
  let head = heads.values;
  for (let row = 0, length = column.length, source = column.values; row < length; row++, source += width, head += 16) {
    if (validity && !at<u8>(validity, row)) {
      store<u64>(head, load<u64>(head) | (u64(1) << index));
      continue;
    }
    const value = (load<i64>(source) << absent) >> absent;
    if ((value << unused) >> unused != value) heads.setNull(row);
    const part = (u64(value) << unused) >> unused;
    store<u64>(head, load<u64>(head) | ((part << position) & lowMask));
    store<u64>(head, load<u64>(head, 8) | select<u64>(part >> (64 - position), part << position, position < 64), 8);
  }
}

/** `bits` holds how many each part gets, at most 120 in all. Rows that do not fit are null. */
export function packIntegerKeys(columns: Columns, bits: usize, length: i32): Column {
  const heads = Column.of<v128>(length);
  fillOver(heads.values, 0, usize(length) * 16);
  for (let row = 0; row < length; row++) put<u64>(heads.values, 2 * row, PACKED_KEY);
  for (let index = 0, position = 8; index < columns.count; position += at<i32>(bits, index++))
    packPart(heads, columns.at(index), index, position, at<i32>(bits, index));
  return heads;
}
