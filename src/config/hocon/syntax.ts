// HOCON as written, before objects are merged and substitutions resolved.
import type { ScalarNode } from '../common/tree.js';

export interface ListSyntax {
  readonly kind: 'list';
  readonly at: number;
  readonly items: readonly Syntax[];
}

/** One of the times that a key is given. Later ones override earlier ones, or merge with them. */
export interface Definition {
  readonly at: number;
  readonly value: Syntax;
  /** Written with `+=`. */
  readonly appends: boolean;
}

export interface ObjectSyntax {
  readonly kind: 'object';
  readonly at: number;
  readonly fields: ReadonlyMap<string, readonly Definition[]>;
}

export interface Substitution {
  readonly kind: 'substitution';
  readonly at: number;
  readonly path: readonly string[];
  readonly isOptional: boolean;
}

/** Values side by side on a line, each with the space before it. */
export interface Concatenation {
  readonly kind: 'concatenation';
  readonly at: number;
  readonly parts: readonly { readonly space: string; readonly value: Syntax }[];
}

/** A value whose kind is known, though what it holds may not be yet. */
export type Resolved = ScalarNode | ListSyntax | ObjectSyntax;
export type Syntax = Resolved | Substitution | Concatenation;
