// Plain TypeScript, which both the kernels and their callers import.

export const enum HashedAs {
  Int,
  Long,
  Float,
  Double,
  BigInteger,
  Bytes,
  List,
  Struct,
}
