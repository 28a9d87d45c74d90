// Tests of a position, by the rules of Java 17.
import { byteAt } from '../core/ascii';
import { isContinuation } from '../core/utf8';
import { characterAt, isIn, nextCharacter, previousCharacter } from './scan';
import { Anchor } from './kinds';

const LINE_FEED: u32 = 0x0a;
const RETURN: u32 = 0x0d;
const UNDERSCORE: u32 = 0x5f;

function endsLine(address: usize): bool {
  const code = characterAt(address);
  return code == LINE_FEED || code == RETURN || code == 0x85 || code == 0x2028 || code == 0x2029;
}

/** @inline */
function isReturnFeed(address: usize): bool {
  return byteAt(address) == RETURN && byteAt(address + 1) == LINE_FEED;
}

/** `rowStart` lies before `start` where regexp_replace is given a position. */
export function isAtAnchor(anchor: Anchor, cursor: usize, rowStart: usize, start: usize, end: usize): bool {
  if (anchor == Anchor.Start) return cursor == start;
  if (cursor == end) return anchor != Anchor.LineStart && anchor != Anchor.UnixLineStart;
  switch (anchor) {
    case Anchor.LineStart:
      return cursor == start || (endsLine(previousCharacter(cursor)) && !isReturnFeed(cursor - 1));
    case Anchor.LineEnd:
    case Anchor.FinalLineEnd:
      if (anchor == Anchor.FinalLineEnd && nextCharacter(cursor) < end)
        return cursor + 2 == end && isReturnFeed(cursor);
      return endsLine(cursor) && !(cursor > rowStart && isReturnFeed(cursor - 1));
    case Anchor.UnixLineStart:
      return cursor == start || byteAt(cursor - 1) == LINE_FEED;
    case Anchor.UnixLineEnd:
      return byteAt(cursor) == LINE_FEED;
    case Anchor.UnixFinalLineEnd:
      return byteAt(cursor) == LINE_FEED && cursor + 1 == end;
    default:
      return false;
  }
}

/** Java looks back at one UTF-16 unit, so it sees no letter in a four-byte character. */
function isBase(address: usize): bool {
  return byteAt(address) != UNDERSCORE && byteAt(address) < 0xf0;
}

/** A combining mark is part of a word if it stands on a letter or digit. */
function isInWord(address: usize, start: usize, word: usize, marks: usize): bool {
  let base = address;
  while (base > start && isIn(marks, base)) base = previousCharacter(base);
  return isIn(word, base) && (base == address || isBase(base));
}

export function isAtBoundary(cursor: usize, start: usize, end: usize, word: usize, marks: usize): bool {
  if (cursor == start) return cursor < end && isIn(word, cursor);
  const before = previousCharacter(cursor);
  if (cursor == end) return isInWord(before, start, word, marks);
  if (isContinuation(byteAt(cursor))) return false;
  if (isIn(marks, cursor)) return !isBase(before) && isIn(word, before);
  return isInWord(before, start, word, marks) != isIn(word, cursor);
}
