/** As in assembly/math/arithmetic.ts. */
export const enum Arithmetic {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  PositiveRemainder,
}

/** As in assembly/math/decimal-arithmetic.ts. */
export const enum Division {
  Rounded,
  Truncated,
  Remainder,
  PositiveRemainder,
}
