// Arrow's string views: a length, then the bytes if they are few, else a prefix, a buffer and an offset.
import { at, copyOver, loadPrefix, put } from '../core/bytes';
import { Column } from '../core/column';

const LONGEST_INLINE: usize = 12;

/** For each buffer, the first and the end of the bytes that the views use. False for a bad view. */
export function measureViews(views: Column, ranges: usize, bufferCount: i32): bool {
  for (let buffer = 0; buffer < bufferCount; buffer++) put<u64>(ranges, buffer, u64(u32.MAX_VALUE));
  for (let row = 0; row < views.length; row++) {
    const view = views.address(row);
    const size = load<u32>(view);
    if (usize(size) <= LONGEST_INLINE || !views.isValid(row)) continue;
    const buffer = load<u32>(view, 8);
    const offset = load<u32>(view, 12);
    if (buffer >= u32(bufferCount) || i32(size | offset) < 0) return false;
    const range = ranges + usize(buffer) * 8;
    store<u32>(range, min(load<u32>(range), offset));
    store<u32>(range, max(load<u32>(range, 4), offset + size), 4);
  }
  return true;
}

/** `buffers` holds the address that offset 0 of each buffer has, or would have. */
export function viewsToText(views: Column, buffers: usize): Column {
  let total: u64 = 0;
  for (let row = 0; row < views.length; row++) {
    if (views.isValid(row)) total += u64(load<u32>(views.address(row)));
  }
  const text = Column.text(views.length, total);
  let cursor = text.values;
  for (let row = 0; row < views.length; row++) {
    const view = views.address(row);
    const size = views.isValid(row) ? load<usize>(view) : 0;
    const inline = size <= LONGEST_INLINE;
    copyOver(cursor, inline ? view + 4 : at<usize>(buffers, load<i32>(view, 8)) + load<u32>(view, 12), size);
    cursor += size;
    text.endRow(row, cursor);
  }
  return text;
}

/** Views into one buffer: the column's own values. */
export function textToViews(text: Column): Column {
  const views = Column.of<v128>(text.length);
  for (let row = 0; row < text.length; row++) {
    const view = views.address(row);
    const size = text.size(row);
    store<u32>(view, size);
    v128.store(view, loadPrefix(text.start(row), size), 4);
    if (size > LONGEST_INLINE) store<u64>(view, u64(text.offset(row)) << 32, 8);
  }
  return views;
}
