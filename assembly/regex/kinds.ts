// Plain TypeScript, which both the kernels and their callers import.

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

export const enum Fault {
  None,
  TooManySteps,
  TooManyChoices,
  SplitsCharacter,
  NoSuchGroup,
  BadReplacement,
}

export const enum Anchor {
  Start,
  End,
  LastMatch,
  LineStart,
  LineEnd,
  FinalLineEnd,
  UnixLineStart,
  UnixLineEnd,
  UnixFinalLineEnd,
}
