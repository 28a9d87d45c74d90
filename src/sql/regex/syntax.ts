// A parsed pattern. Flags are already worked into its nodes.
import type { CharacterSet } from './character-set.js';

/** As in assembly/regex/anchors.ts. */
export const enum Anchor {
  Start,
  End,
  LastMatch,
  LineStart,
  LineEnd,
  FinalLineEnd,
  UnixLineStart,
  UnixLineEnd,
  UnixFinalLineEnd,
}

export const UNBOUNDED = 0x7fff_ffff;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly fewest: number;
  readonly most: number;
  readonly mode: 'greedy' | 'lazy' | 'possessive';
}

export interface Look {
  readonly kind: 'look';
  readonly body: Node;
  readonly behind: boolean;
  readonly wanted: boolean;
}

export type Node =
  | { readonly kind: 'character'; readonly set: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly body: Node; readonly number: number }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'boundary'; readonly wanted: boolean; readonly isUnicode: boolean }
  | { readonly kind: 'reference'; readonly number: number; readonly ignoresCase: boolean }
  | Repeat
  | Look;

export interface Pattern {
  readonly root: Node;
  readonly groups: number;
  readonly names: ReadonlyMap<string, number>;
  readonly hasReferences: boolean;
  /** It names characters beyond the basic plane, so Java searches by whole characters. */
  readonly hasSupplementary: boolean;
}
