// Plain TypeScript, which both the kernels and their callers import.

export const enum FlagOperation {
  And,
  Or,
  AndNot,
  Xor,
}
