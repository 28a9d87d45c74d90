// A compiled pattern, as src/sql/regex/compile.ts writes it: a header, then instructions and their
// data. An instruction is a word and its operands. Sets, text and targets are byte offsets into the program.

/** The `most` of a repetition without a bound. */
export const UNBOUNDED: usize = 0x7fff_ffff;

@unmanaged
export class Program {
  groups: i32;
  /** A group's start and end are registers 2n and 2n + 1. They hold addresses, or 0. */
  registers: i32;
  memos: i32;
  /** No more frames than this are pushed between two jumps. */
  instructions: i32;
  /** The characters that a match can start with, or 0 for any. */
  firstSet: usize;
  /** The set of an unbounded run that opens the pattern, or 0. */
  leadingRun: usize;
  /** A match can start only at the start of the text. */
  anchored: i32;
  /** Java would also try between the two UTF-16 halves of a character. */
  triesHalves: i32;
}
