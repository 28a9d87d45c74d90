// A datetime pattern as src/sql/time/pattern-program.ts compiles it.
import { Field, StepKind, Style } from './kinds';

@unmanaged
export class Step {
  kind: StepKind;
  field: Field;
  fewest: i32;
  most: i32;
  style: Style;
  extra: i32;
  /** Where the step's words lie, counted from the step. */
  wordsOffset: i32;

  @inline word(index: i32): usize {
    return changetype<usize>(this) + usize(this.wordsOffset + index * WORD_SIZE);
  }
}

export const STEP_SIZE: usize = offsetof<Step>();
/** A word's last byte is its size. */
const WORD_SIZE = 16;

/** @inline */
export function wordSize(word: usize): usize {
  return usize(load<u8>(word, WORD_SIZE - 1));
}

/**
 * A pattern of up to 32 bytes with every digit in a fixed place also has a layout, which moves all
 * digits at once between the text and the two vectors `yyyyMMddHHmmss` and `SSSSSS`.
 */
export const enum Layout {
  /** The text with zeros for its digits. */
  Template = 0,
  /** How far each byte may lie above the template's. */
  Leeway = 32,
  /** For each byte of the target, the byte of the source. */
  Picks = 64,
}

/**
 * Sixteen of the 32 bytes of two vectors; zero where a pick lies past them.
 * @inline
 */
export function pickBytes(first: v128, second: v128, picks: v128): v128 {
  return v128.or(i8x16.swizzle(first, picks), i8x16.swizzle(second, i8x16.sub(picks, i8x16.splat(16))));
}
