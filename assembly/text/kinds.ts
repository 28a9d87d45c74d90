// Plain TypeScript, which both the kernels and their callers import.

export const enum LetterCase {
  Lower,
  Upper,
  /** Title case after a space and at the start, lower case elsewhere. */
  Title,
}
