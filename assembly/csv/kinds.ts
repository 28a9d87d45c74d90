// Plain TypeScript, which both the kernels and their callers import.

export const enum Kind {
  Text = 1,
  Boolean = 2,
  Date = 4,
  /** A timestamp without an offset, and one with. */
  LocalTime = 8,
  Instant = 16,
  /** Whole numbers, by the type that they need. */
  Int = 32,
  Bigint = 64,
  Huge = 128,
  Fraction = 256,
  /** `1.5e3` or `1e-05`. */
  Exponent = 512,
  /** `1e5`, `-0` or `NaN`: a number among fractions, but otherwise as likely a code. */
  FloatLike = 1024,
  /** A fraction that ends in a needless zero, as `1.50` does. */
  Padded = 2048,
  /** A number that would not come back the same from a double. */
  Inexact = 4096,
  /** A number with an exponent, for which only exact arithmetic can tell. */
  Undecided = 8192,

  Whole = Int | Bigint | Huge,
  Exact = Whole | Fraction | Padded | Inexact,
  Floating = Whole | Fraction | Padded | Exponent | FloatLike,
}

export const enum RecordKind {
  Filled,
  /** Nothing but spaces and delimiters, as many as a row has. */
  Empty,
  /** The same, but too few or too many to be a row. */
  Blank,
  Malformed,
}
