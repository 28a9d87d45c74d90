import { byteAt } from '../core/ascii';
import { findBytes } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { characterSize } from '../core/utf8';
import { lanesInClass } from './byte-classes';
import { isAsciiText } from './letter-case';
import { LONGEST_SWEPT_NEEDLE, maskClass, replaceConstant } from './sweep-replace';

/** Replaces each occurrence, from the left. An empty search changes nothing. */
export function replaceText(text: Column, search: Column, replacement: Column): Column {
  const areConstants = search.isConstant && replacement.isConstant;
  if (areConstants && !text.isConstant && search.size(0) - 1 < LONGEST_SWEPT_NEEDLE)
    return replaceConstant(text, search, replacement);
  const writer = TextWriter.create(text.length, text.totalSize + text.totalSize / 4);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    const size = search.size(row);
    let source = text.start(row);
    while (true) {
      const found = size ? findBytes(source, end, search.start(row), size) : end;
      writer.write(source, found - source);
      if (found == end) break;
      writer.write(replacement.start(row), replacement.size(row));
      source = found + size;
    }
    writer.endRow(row);
  }
  return writer.column;
}

/** Replaces each character of a class, or each run of them, by a constant. */
export function replaceClass(
  text: Column,
  members: usize,
  includesOthers: bool,
  wholeRuns: bool,
  replacement: Column,
): Column {
  const keepsSizes = !wholeRuns && replacement.size(0) == 1 && (!includesOthers || isAsciiText(text));
  if (keepsSizes && !text.isConstant) return maskClass(text, members, load<u8>(replacement.values));
  const writer = TextWriter.create(text.length, text.totalSize + text.totalSize / 4);
  const bitmap = v128.load(members);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    let inRun = false;
    for (let source = text.start(row); source < end;) {
      const matching = lanesInClass(v128.load(source), bitmap, -i32(includesOthers));
      const unmatched = min(usize(ctz(matching | 0x10000)), end - source);
      if (unmatched) writer.write(source, unmatched);
      else if (!inRun) writer.write(replacement.values, replacement.size(0));
      inRun = wholeRuns && unmatched == 0;
      source += unmatched ? unmatched : characterSize(byteAt(source));
    }
    writer.endRow(row);
  }
  return writer.column;
}
