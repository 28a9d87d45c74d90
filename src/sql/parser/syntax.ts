// An expression as written. Operators are calls of functions that are named by their symbols.
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';

interface Positioned {
  /** Where in the text an error about this node points. */
  readonly position: number;
}

export interface LiteralNode extends Positioned {
  readonly kind: 'literal';
  readonly type: DataType;
  readonly value: Value;
}
/** Such as `DATE '2024-03-05'`. */
export interface TypedTextNode extends Positioned {
  readonly kind: 'typed-text';
  readonly type: DataType;
  readonly text: string;
}
export interface NameNode extends Positioned {
  readonly kind: 'name';
  readonly name: string;
}
export interface FieldNode extends Positioned {
  readonly kind: 'field';
  readonly parent: Syntax;
  readonly name: string;
}
/** `*`, or `parent.*`. */
export interface StarNode extends Positioned {
  readonly kind: 'star';
  readonly parent?: Syntax;
  /** The columns or fields to leave out, each as the names that lead to it. */
  readonly except?: readonly (readonly string[])[] | undefined;
}
export interface CallNode extends Positioned {
  readonly kind: 'call';
  /** In lower case. */
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly clauses?: Clauses | undefined;
}
export interface CastNode extends Positioned {
  readonly kind: 'cast';
  readonly operand: Syntax;
  readonly type: DataType;
  readonly isTry: boolean;
}
export interface LambdaNode extends Positioned {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: Syntax;
}
export interface AliasNode extends Positioned {
  readonly kind: 'alias';
  readonly operand: Syntax;
  /** Several for a generator. */
  readonly names: readonly string[];
}

export interface SortNode {
  readonly operand: Syntax;
  readonly descending: boolean;
  readonly nullsLast: boolean;
}
/** Without an offset, PRECEDING and FOLLOWING are unbounded. */
export interface BoundNode {
  readonly side: 'PRECEDING' | 'CURRENT ROW' | 'FOLLOWING';
  readonly offset?: Syntax | undefined;
}
export interface WindowNode {
  readonly partition: readonly Syntax[];
  readonly order: readonly SortNode[];
  readonly frame?: { readonly unit: 'ROWS' | 'RANGE'; readonly bounds: readonly [BoundNode, BoundNode] } | undefined;
}
/** What the call of an aggregate or a window function may have besides its arguments. */
export interface Clauses {
  readonly distinct?: boolean;
  readonly within?: readonly SortNode[] | undefined;
  readonly filter?: Syntax | undefined;
  readonly nulls?: 'ignore' | 'respect' | undefined;
  readonly over?: WindowNode | undefined;
}

export type Syntax =
  LiteralNode | TypedTextNode | NameNode | FieldNode | StarNode | CallNode | CastNode | LambdaNode | AliasNode;

/** How deep an expression may nest. Chains of AND, OR and `||`, and the items of IN and CASE, count as one level. */
export const MAX_EXPRESSION_DEPTH = 300;
