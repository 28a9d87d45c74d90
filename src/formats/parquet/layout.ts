// How a field is stored, as plain data that goes to the thread that writes it.
export interface LeafLayout {
  readonly kind: 'leaf';
  /** The values stay in Arrow's form, such as nanoseconds, and are not made Spark's. */
  readonly keepsValues: boolean;
  /** The bytes of the integer that a value is stored as, if it is. */
  readonly integerWidth: number | undefined;
  readonly isString: boolean;
  readonly isReal: boolean;
  readonly isSigned: boolean;
}
export type Layout = LeafLayout | { readonly kind: 'struct' | 'list' | 'map'; readonly fields: readonly Layout[] };
