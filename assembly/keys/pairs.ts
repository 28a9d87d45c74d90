// Rows of two sides that share a key, compared column by column. Pairs that differ drop out on the way.
import { at, bytesEqual, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { floatRank } from './encode';

@unmanaged
class Pair {
  row: i32;
  match: i32;
}

const PAIR_SIZE = offsetof<Pair>();
const TOUCHED_TOGETHER = 128;

/** Pairs each row with its match, if that is below `bound`, and sets all matches to `bound`. */
export function takePairs(matches: Column, bound: i32): Column {
  const pairs = Column.ofWidth(matches.length, i32(PAIR_SIZE));
  const source = matches.values;
  let cursor = pairs.values;
  for (let row = 0, length = matches.length; row < length; row++) {
    const pair = changetype<Pair>(cursor);
    const match = at<i32>(source, row);
    pair.row = row;
    pair.match = match;
    put<i32>(source, row, bound);
    cursor += usize(match < bound) * PAIR_SIZE;
  }
  pairs.length = i32((cursor - pairs.values) / PAIR_SIZE);
  return pairs;
}

/** @inline */
function pairAt(pairs: usize, index: i32): Pair {
  return changetype<Pair>(pairs + usize(index) * PAIR_SIZE);
}

export function restorePairs(matches: Column, pairs: Column): void {
  for (let index = 0; index < pairs.length; index++) {
    const pair = pairAt(pairs.values, index);
    matches.set<i32>(pair.row, pair.match);
  }
}

/** Eight bytes for one side of each pair. They lie scattered, and only a loop this short has many loads under way at once. */
function fetchWords(pairs: Column, side: usize, source: usize, stride: usize): usize {
  const words = Column.of<u64>(pairs.length).values;
  for (let index = 0, count = pairs.length, rows = pairs.values + side; index < count; index++)
    put<u64>(words, index, load<u64>(source + at<usize>(rows, 2 * index) * stride));
  return words;
}

/** Clears the flags of the pairs that differ in the up to eight bytes from `offset` on. */
function compareWords(flags: usize, pairs: Column, mine: Column, theirs: Column, offset: usize, isFloat: bool): void {
  const width = usize(mine.width);
  const myWords = fetchWords(pairs, offsetof<Pair>('row'), mine.values + offset, width);
  const theirWords = fetchWords(pairs, offsetof<Pair>('match'), theirs.values + offset, width);
  const unused = u64(64 - 8 * min<usize>(width, 8));
  for (let index = 0, count = pairs.length; index < count; index++) {
    const myWord = myWords + usize(index) * 8;
    const theirWord = theirWords + usize(index) * 8;
    const isEqual = isFloat
      ? floatRank(myWord, width) == floatRank(theirWord, width)
      : (load<u64>(myWord) ^ load<u64>(theirWord)) << unused == 0;
    put<u8>(flags, index, at<u8>(flags, index) & u8(isEqual));
  }
}

/** Reads both ends of each of some texts, which brings them into the cache together. */
function touchTexts(sink: usize, values: usize, bounds: usize, first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const span = bounds + usize(index) * 8;
    store<u8>(sink, load<u8>(values + load<usize>(span)) ^ load<u8>(values + load<usize>(span, 4)));
  }
}

function compareTexts(flags: usize, pairs: Column, mine: Column, theirs: Column): void {
  const myBounds = fetchWords(pairs, offsetof<Pair>('row'), mine.offsets, 4);
  const theirBounds = fetchWords(pairs, offsetof<Pair>('match'), theirs.offsets, 4);
  const myValues = mine.values;
  const theirValues = theirs.values;
  for (let first = 0; first < pairs.length; first += TOUCHED_TOGETHER) {
    const end = min(first + TOUCHED_TOGETHER, pairs.length);
    touchTexts(flags + usize(first), myValues, myBounds, first, end);
    touchTexts(flags + usize(first), theirValues, theirBounds, first, end);
    for (let index = first; index < end; index++) {
      const myStart = at<usize>(myBounds, 2 * index);
      const mySize = at<usize>(myBounds + 4, 2 * index) - myStart;
      const theirStart = at<usize>(theirBounds, 2 * index);
      const theirSize = at<usize>(theirBounds + 4, 2 * index) - theirStart;
      const startsEqual = bytesEqual(myValues + myStart, theirValues + theirStart, min(mySize, theirSize));
      put<u8>(flags, index, u8(mySize == theirSize) & u8(startsEqual));
    }
  }
}

function compareNulls(flags: usize, pairs: Column, mine: Column, theirs: Column): void {
  for (let index = 0; index < pairs.length; index++) {
    const pair = pairAt(pairs.values, index);
    const present = i32(mine.isValid(pair.row)) + i32(theirs.isValid(pair.match));
    put<u8>(flags, index, select<u8>(at<u8>(flags, index), u8(present == 0), present == 2));
  }
}

/** Moves the pairs with equal values to the front, and gives their number. Null equals null. */
export function keepEqualPairs(pairs: Column, mine: Column, theirs: Column, isFloat: bool): i32 {
  const flags = Column.of<u8>(pairs.length).values;
  fillOver(flags, 1, usize(pairs.length));
  if (mine.width == 0) compareTexts(flags, pairs, mine, theirs);
  for (let offset = 0; offset < mine.width; offset += 8)
    compareWords(flags, pairs, mine, theirs, usize(offset), isFloat);
  if (mine.validity | theirs.validity) compareNulls(flags, pairs, mine, theirs);
  let kept = 0;
  for (let index = 0, count = pairs.length, first = pairs.values; index < count; index++) {
    put<u64>(first, kept, at<u64>(first, index));
    kept += at<u8>(flags, index);
  }
  return kept;
}
