// Parsed JSON is a tape of tokens in the order of the text: a container, then all that it holds,
// with a key before each member. Kernels take and give columns of the addresses of tokens.
import { Column } from '../core/column';
import { Kind } from './kinds';

export const TOKEN_SIZE: usize = 12;
const KIND_MASK: u32 = 15;
const EXTENT_SHIFT: u32 = 6;
export const LONGEST_TAPE: usize = (1 << (32 - EXTENT_SHIFT)) * TOKEN_SIZE;

@unmanaged
export class Token {
  /** The token's text. A string's is without its quotes and escapes. */
  start: usize;
  size: usize;
  /** The kind, the marks, and how many tokens the value takes. */
  info: u32;

  @inline set(kind: Kind, start: usize, size: usize): void {
    this.start = start;
    this.size = size;
    this.info = u32(kind) | (1 << EXTENT_SHIFT);
  }

  /** Makes a container reach up to a token. */
  @inline extendTo(after: Token): void {
    this.info = (this.info & KIND_MASK) | (u32((after.address - this.address) / TOKEN_SIZE) << EXTENT_SHIFT);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get kind(): Kind {
    return i32(this.info & KIND_MASK);
  }

  @inline get extent(): u32 {
    return this.info >> EXTENT_SHIFT;
  }

  /** The next on the tape: a container's first element or key, or a key's value. */
  @inline get following(): Token {
    return changetype<Token>(this.address + TOKEN_SIZE);
  }

  @inline get preceding(): Token {
    return changetype<Token>(this.address - TOKEN_SIZE);
  }

  /** The token after this value and all that it holds. */
  @inline get after(): Token {
    return changetype<Token>(this.address + usize(this.extent) * TOKEN_SIZE);
  }

  @inline isAmong(kinds: i32): bool {
    return ((kinds >> this.kind) & 1) != 0;
  }
}

/** The null that stands for a member that an object lacks. */
export const ABSENT = memory.data<u32>([0, 0, 1 << EXTENT_SHIFT]);

/** @inline */
export function tokenAt(tokens: Column, row: i32): Token {
  return changetype<Token>(tokens.get<usize>(row));
}
