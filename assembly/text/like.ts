import { byteAt } from '../core/ascii';
import { findByte } from '../core/bytes';
import { Column } from '../core/column';
import { characterSize } from '../core/utf8';

/** In a compiled pattern, bytes that UTF-8 never uses stand for `_` and `%`. */
const ANY_CHARACTER: u32 = 0xfe;
const ANY_TEXT: u32 = 0xff;

/** On a mismatch only the last `%` needs to take more, so there is one place to go back to. */
function isLike(text: usize, end: usize, pattern: usize, patternEnd: usize): bool {
  let retryPattern: usize = 0;
  let retryText: usize = 0;
  while (true) {
    const wanted = byteAt(pattern);
    if (pattern == patternEnd) {
      if (text >= end) return true;
    } else if (wanted == ANY_TEXT) {
      if (++pattern == patternEnd) return true;
      if (byteAt(pattern) < ANY_CHARACTER) text = findByte(text, end, u8(byteAt(pattern)));
      retryPattern = pattern - 1;
      retryText = text;
      continue;
    } else if (text < end && (wanted == ANY_CHARACTER || wanted == byteAt(text))) {
      text += wanted == ANY_CHARACTER ? characterSize(byteAt(text)) : 1;
      pattern++;
      continue;
    }
    if (retryPattern == 0 || retryText >= end) return false;
    pattern = retryPattern;
    text = retryText + characterSize(byteAt(retryText));
  }
}

export function matchLike(text: Column, patterns: Column): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0; row < text.length; row++) {
    flags.set<bool>(row, isLike(text.start(row), text.end(row), patterns.start(row), patterns.end(row)));
  }
  return flags;
}
