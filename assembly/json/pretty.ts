import { byteAt, COLON, SPACE } from '../core/ascii';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COMMA, LINE_FEED, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './characters';

function breakLine(out: TextWriter, depth: i32): void {
  out.writeByte(LINE_FEED);
  for (let column = 0; column < 2 * depth; column++) out.writeByte(SPACE);
}

function afterString(quote: usize): usize {
  let cursor = quote + 1;
  while (byteAt(cursor) != QUOTE) cursor += byteAt(cursor) == BACKSLASH ? 2 : 1;
  return cursor + 1;
}

function startsMember(cursor: usize): bool {
  return byteAt(cursor) == QUOTE && byteAt(afterString(cursor)) == COLON;
}

/** Lays out what `writeJson` wrote as Jackson's pretty printer does: a line for each member, and arrays inline. */
export function indentJson(compact: Column): Column {
  const out = TextWriter.create(compact.length, 2 * compact.totalSize);
  for (let row = 0; row < compact.length; row++) {
    let depth = 0;
    for (let cursor = compact.start(row); cursor < compact.end(row);) {
      const byte = byteAt(cursor);
      const next = byte == QUOTE ? afterString(cursor) : cursor + 1;
      const previous = byteAt(cursor - 1);
      if (byte == OPEN_OBJECT) depth++;
      if (byte == CLOSE_OBJECT) depth--;
      if (byte == CLOSE_OBJECT && previous != OPEN_OBJECT) breakLine(out, depth);
      if (byte == COLON || (byte == CLOSE_ARRAY && previous != OPEN_ARRAY)) out.writeByte(SPACE);
      out.write(cursor, next - cursor);
      if (byte == OPEN_OBJECT || byte == OPEN_ARRAY || byte == COMMA || byte == COLON) {
        if (startsMember(next)) breakLine(out, depth);
        else out.writeByte(SPACE);
      }
      cursor = next;
    }
    out.endRow(row);
  }
  return out.column;
}
