// How a field is stored, as plain data that goes to the thread that writes it.
import type { Encoding } from '../../../columns/column.js';

export interface LeafLayout {
  readonly kind: 'leaf';
  /** A form of Arrow's that Parquet has too, such as nanoseconds, and in which the values stay. */
  readonly encoding: Encoding | undefined;
  /** The bytes of the integer that a value is stored as, if it is. */
  readonly integerWidth: number | undefined;
  /** The values are strings of one size, which are stored without it. */
  readonly isFixedBinary: boolean;
  /** What integers are multiplied by. */
  readonly factor: number;
  readonly isString: boolean;
  readonly isReal: boolean;
  readonly isSigned: boolean;
}
export type FieldLayout =
  LeafLayout | { readonly kind: 'struct' | 'list' | 'map'; readonly fields: readonly FieldLayout[] };
