// Plain TypeScript, which both the kernels and their callers import.

export const enum Arithmetic {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  PositiveRemainder,
}

export const enum Division {
  Rounded,
  Truncated,
  Remainder,
  /** The remainder, moved by one divisor if it is negative, as `pmod` does. */
  PositiveRemainder,
}
