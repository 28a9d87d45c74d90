// Plain TypeScript, which both the kernels and their callers import.

export const enum KeyPart {
  Integer,
  Float,
  Text,
  /** The keys of a struct's fields or a list's elements, end to end. */
  Nested,
  KindMask = 3,
  Descending = 4,
  NullsLast = 8,
}
