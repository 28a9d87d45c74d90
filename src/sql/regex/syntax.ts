// A parsed pattern. Flags are already worked into its nodes.
import { Anchor } from '../../../assembly/regex/kinds.js';
import { type CharacterSet, listed } from './character-set.js';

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
  /** Java steps back by UTF-16 units, unless the rest of the pattern has a character that takes two. */
  readonly byHalves: boolean;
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

const oneOf = (characters: string): Node => ({ kind: 'character', set: listed(characters) });

/** `\R`. */
export const LINE_BREAK: Node = {
  kind: 'choice',
  parts: [{ kind: 'sequence', parts: [oneOf('\r'), oneOf('\n')] }, oneOf('\n-\r\x85\u2028\u2029')],
};

export interface Pattern {
  readonly root: Node;
  readonly groups: number;
  readonly names: ReadonlyMap<string, number>;
  readonly hasReferences: boolean;
  /** It names characters beyond the basic plane, so Java searches by whole characters. */
  readonly hasSupplementary: boolean;
}
