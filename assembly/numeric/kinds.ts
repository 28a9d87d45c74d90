// Plain TypeScript, which both the kernels and their callers import.

export const enum Rounding {
  HalfUp,
  HalfEven,
  Ceiling,
  Floor,
}

/** Those before `Sign` work on whole vectors. */
export const enum Unary {
  Sqrt,
  Rint,
  Degrees,
  Radians,
  Sign,
  Cbrt,
  Exp,
  Expm1,
  Log1p,
  Ln,
  Log2,
  Log10,
  Sin,
  Cos,
  Tan,
  Cot,
  Sec,
  Csc,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
}

export const enum Binary {
  Power,
  Logarithm,
  Atan2,
  Hypot,
}

export const enum Bitwise {
  And,
  Or,
  Xor,
}

export const enum Shift {
  Left,
  Right,
  RightUnsigned,
}

export const enum Padding {
  SpacesBefore,
  SpacesAfter,
  Zeros,
}
