// How a field is stored in a file, as plain data for the thread that reads it.
import type { Encoding } from '../../../columns/column.js';
import { explained } from '../../../types/errors.js';
import { corrupt } from '../../common/format.js';

/** How a leaf's stored values become those of its Arrow type. */
export type Conversion =
  | { readonly kind: 'none' | 'string' | 'null' | 'int96' | 'interval' }
  | { readonly kind: 'narrow' | 'big-endian'; readonly width: number };

/** See assembly/parquet/assemble.ts. */
interface Levels {
  /** The definition level at which it is not null. */
  readonly level: number;
  /** The definition level at which the nearest list around it has an element, and the number of such lists. */
  readonly floor: number;
  readonly depth: number;
}

export interface LeafShape extends Levels {
  readonly kind: 'leaf';
  /** Its index among the chunks of a row group. */
  readonly index: number;
  readonly path: string;
  readonly physical: number;
  /** The bytes of a stored value: 1 for a boolean, and 0 where they vary. */
  readonly width: number;
  readonly conversion: Conversion;
  readonly encoding: Encoding | undefined;
  /** Its Arrow type is a dictionary. */
  readonly isDictionary: boolean;
  /** Earlier values would mean other days in the calendar of the file's writer. */
  readonly firstSafeValue: bigint | undefined;
}

export interface GroupShape extends Levels {
  /** A list has one child. A map is a list of structs. */
  readonly kind: 'struct' | 'list';
  readonly children: readonly FieldShape[];
}

export type FieldShape = LeafShape | GroupShape;

export const leavesOf = (shape: FieldShape): LeafShape[] =>
  shape.kind === 'leaf' ? [shape] : shape.children.flatMap(leavesOf);

/** Gives an error of ours for whatever went wrong in a damaged file. `where` is such as "in the column `a`". */
export function asCorrupt(error: unknown, where = ''): unknown {
  const explanation = explained(error);
  if (explanation.code !== 'INTERNAL_ERROR' || (error as Error | undefined)?.name === 'AbortError') return error;
  const problem =
    error instanceof WebAssembly.RuntimeError || error instanceof RangeError
      ? 'a page is malformed'
      : (error as Error).message;
  return corrupt('a Parquet file', new Error(where ? `${where}: ${problem}` : problem, { cause: error }));
}
