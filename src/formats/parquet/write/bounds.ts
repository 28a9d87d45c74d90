// The least and the greatest value of a chunk, as its statistics hold them.
import type { Column } from '../../../columns/column.js';
import { copyOut } from '../../../memory/copy.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import type { LeafLayout } from './layout.js';

export interface StoredBounds {
  readonly min: Uint8Array;
  readonly max: Uint8Array;
  /** Otherwise they lie around the values, and need not be among them. */
  readonly areExact: boolean;
}

const LONGEST_BOUND = 128;
/** The characters that have no next one: the last before the surrogates, and the last of all. */
const WITHOUT_NEXT = [0xd7ff, 0x10ffff];

/** Whole characters from the start of a long string. For an upper bound, the last is raised. */
function shortened(bytes: Uint8Array, isUpper: boolean): Uint8Array | undefined {
  if (bytes.length <= LONGEST_BOUND) return bytes;
  let end = LONGEST_BOUND;
  while (end > 0 && (bytes[end] & 0xc0) === 0x80) end--;
  if (!isUpper) return bytes.slice(0, end);
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, end));
  const points = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  const last = points.findLastIndex((point) => !WITHOUT_NEXT.includes(point));
  if (last < 0 || text.includes('\ufffd')) return undefined;
  return new TextEncoder().encode(String.fromCodePoint(...points.slice(0, last), points[last] + 1));
}

/** The two zeros are equal here, but not to every reader. */
function widenZero(bytes: Uint8Array, zero: number): void {
  const real = bytes.length === 4 ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
  if (real[0] === 0) real[0] = zero;
}

/** The least and the greatest of values as they are stored, without nulls. Undefined if one is NaN. */
export function extremesOf(values: Column, { isReal, isSigned }: LeafLayout): Column | undefined {
  const pair = kernels.extremeValues(values, isReal, isSigned);
  return pair.length ? pair : undefined;
}

/** From a pair that `extremesOf` gave. Long binary values have no bounds. */
export function boundsOf(pair: Column, { isReal, isString }: LeafLayout): StoredBounds | undefined {
  const { width, values: start } = pair.width === 16 ? kernels.bigEndianDecimals(pair) : pair;
  const [, middle, end] = width ? [0, width, 2 * width] : intsAt(pair.offsets, 3);
  const copied = (offset: number, size: number): Uint8Array =>
    copyOut(start + offset, Math.min(size, LONGEST_BOUND + 1));
  const [least, greatest] = [copied(0, middle), copied(middle, end - middle)];
  if (isReal) {
    widenZero(least, -0);
    widenZero(greatest, 0);
  }
  if (Math.max(least.length, greatest.length) <= LONGEST_BOUND) return { min: least, max: greatest, areExact: true };
  const [min, max] = isString ? [shortened(least, false), shortened(greatest, true)] : [];
  return min && max && { min, max, areExact: false };
}
