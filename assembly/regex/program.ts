// A compiled pattern, as src/sql/regex/compile.ts writes it: a header, then instructions and their
// data. An instruction is a word and its operands. Sets, text and targets are byte offsets into the program.

export const enum Op {
  Accept,
  Fail,
  /** byte */
  Byte,
  /** text, size */
  Text,
  /** set */
  One,
  /** set, fewest, most: takes all that it can, and notes in `spare` how far it may give back. */
  Run,
  /** guard: tries the rest from here, and then from each character back to `spare`. */
  GiveBack,
  /** count: sets `spare`. */
  Allow,
  /** set, guard: tries the rest from here, and then after each of up to `spare` more characters. */
  TakeMore,
  /** guard, target: goes on, and comes back to the target on failure. */
  Fork,
  /** target */
  Jump,
  /** register: saves the position for good. */
  Note,
  /** register: saves the position until backtracking passes here. */
  Mark,
  /** register, source */
  Copy,
  /** register */
  Reset,
  /** register, fewest, most, body, exit: counts a round, and skips the choice where there is none. */
  Count,
  /** register, target: jumps unless the round was empty. */
  Repeat,
  /** memo: fails if this search has been here at this position. */
  Visit,
  /** register: saves the stack's height, and in the next register the position. */
  Enter,
  /** register: forgets the choices made since `Enter`. */
  Cut,
  /** register: returns to a saved position. */
  Rewind,
  /** register: fails anywhere but at a saved position. */
  Meet,
  /** count, by halves: steps back for a lookbehind. */
  StepBack,
  /** by halves: tries the rest from here, and then from each of up to `spare` steps further back. */
  StepFurther,
  /** anchor */
  Anchor,
  /** wanted, word characters, marks */
  Boundary,
  /** register, ignores case */
  Same,
}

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
