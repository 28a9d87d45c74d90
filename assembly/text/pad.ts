// Text that grows by a count. A null's count is arbitrary, so these kernels look at nulls.
import { checkedSize } from '../core/arena';
import { copyOver, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { lengthOf, skipCharacters } from './characters';

/** @inline */
function writeRepeated(writer: TextWriter, source: usize, size: usize, times: i32): void {
  const total = checkedSize(u64(size) * u64(times));
  writer.reserve(total);
  if (size == 1) fillOver(writer.cursor, load<u8>(source), total);
  else for (let done: usize = 0; done < total; done += size) copyOver(writer.cursor + done, source, size);
  writer.cursor += total;
}

export function repeatText(text: Column, times: Column): Column {
  const writer = TextWriter.create(text.length, text.totalSize);
  for (let row = 0; row < text.length; row++) {
    if (text.isValid(row) && times.isValid(row))
      writeRepeated(writer, text.start(row), text.size(row), max(times.get<i32>(row), 0));
    writer.endRow(row);
  }
  return writer.column;
}

/** Cuts or pads each row to a length. */
export function padText(text: Column, lengths: Column, padding: Column, atStart: bool, inBytes: bool): Column {
  const writer = TextWriter.create(text.length, text.totalSize + 8 * u64(text.length));
  for (let row = 0; row < text.length; row++) {
    const wanted = text.isValid(row) && lengths.isValid(row) && padding.isValid(row) ? lengths.get<i32>(row) : 0;
    const start = text.start(row);
    const end = skipCharacters(start, text.end(row), wanted, inBytes);
    const missing = max(wanted, 0) - lengthOf(start, end, inBytes);
    const pad = padding.start(row);
    if (!atStart) writer.write(start, end - start);
    if (padding.size(row) == 1) writeRepeated(writer, pad, 1, missing);
    else if (padding.size(row)) {
      const padLength = lengthOf(pad, padding.end(row), inBytes);
      writeRepeated(writer, pad, padding.size(row), missing / padLength);
      writer.write(pad, skipCharacters(pad, padding.end(row), missing % padLength, inBytes) - pad);
    }
    if (atStart) writer.write(start, end - start);
    writer.endRow(row);
  }
  return writer.column;
}
