// The statistics of row groups and pages as bounds, as far as the format lets them be trusted.
import { type Column, fixedColumn } from '../../../columns/column.js';
import { decode } from '../../../columns/decode.js';
import { keepWhere } from '../../../columns/select.js';
import { fromValues } from '../../../columns/values.js';
import type { Bounds } from '../../../plan/pruning.js';
import { unlessFailing } from '../../../sql/expressions/failures.js';
import { BINARY, BOOLEAN } from '../../../types/data-type.js';
import { type Footer, PHYSICAL } from '../common/metadata.js';
import type { PageLocation, RowGroupReader } from './row-group.js';
import type { LeafShape } from './shape.js';
import { converted } from './values.js';

/** Of one row group or page. */
export interface Statistics {
  readonly min?: Uint8Array | undefined;
  readonly max?: Uint8Array | undefined;
  readonly nullCount?: number | undefined;
  readonly nanCount?: number | undefined;
  readonly rowCount: number;
}

/** Before version 4, Arrow's C++ writer compared decimals by their bytes. */
const UNSIGNED_DECIMAL_WRITERS = /^parquet-cpp(?:-arrow)? version [0-3]\./;

const isReal = ({ physical }: LeafShape): boolean => physical === PHYSICAL.float || physical === PHYSICAL.double;

/** Whether the file says in which order the newer bounds are, and this is the order of the values. */
export function hasKnownOrder(leaf: LeafShape, { columnOrders, createdBy = '' }: Footer): boolean {
  const { byType, ieee754 } = columnOrders?.[leaf.index] ?? {};
  if (isReal(leaf)) return Boolean(byType ?? ieee754);
  if (['int96', 'interval', 'null'].includes(leaf.conversion.kind) || leaf.encoding?.kind === 'half-float')
    return false;
  return byType !== undefined && !(leaf.conversion.kind === 'big-endian' && UNSIGNED_DECIMAL_WRITERS.test(createdBy));
}

export function groupStatistics(group: RowGroupReader, leaf: LeafShape): Statistics {
  const { rowCount } = group;
  const { statistics = {} } = group.metadataOf(leaf);
  const { min, max, signedMin, signedMax, nullCount, nanCount, isMinExact, isMaxExact } = statistics;
  const counts = { rowCount, nullCount, nanCount };
  // A shortened string still bounds the others, but a shortened decimal is another number.
  const isShortened = leaf.conversion.kind === 'big-endian' && (isMinExact === false || isMaxExact === false);
  if ((min ?? max) && hasKnownOrder(leaf, group.file.footer)) return isShortened ? counts : { ...counts, min, max };
  // The older bounds compare as signed numbers, or as signed bytes.
  const isSigned =
    leaf.physical !== PHYSICAL.int96 && leaf.physical < PHYSICAL.bytes && leaf.encoding?.kind !== 'unsigned';
  return isSigned ? { ...counts, min: signedMin, max: signedMax } : counts;
}

/** Undefined if the chunk has no index that suits its pages. */
export async function pageStatistics(
  group: RowGroupReader,
  leaf: LeafShape,
): Promise<(Statistics & PageLocation)[] | undefined> {
  const index = await group.columnIndexOf(leaf);
  if (!index) return undefined;
  const { areAllNull = [], mins = [], maxes = [], nullCounts, nanCounts } = index;
  const pages = await group.pagesOf(leaf);
  if ([areAllNull, mins, maxes].some(({ length }) => length !== pages.length)) return undefined;
  const isOrdered = hasKnownOrder(leaf, group.file.footer);
  // Some writers mark a page without statistics as all null, so only its count of nulls is believed.
  return pages.map((page, position) => ({
    ...page,
    rowCount: page.endRow - page.firstRow,
    nullCount: nullCounts?.[position],
    nanCount: nanCounts?.[position],
    ...(isOrdered && !areAllNull[position] && { min: mins[position], max: maxes[position] }),
  }));
}

function isNaNBound(bytes: Uint8Array | undefined, { width }: LeafShape): boolean {
  if (bytes?.length !== width) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Number.isNaN(width === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true));
}

/** To Spark NaN is the greatest value, but bounds leave it out. Where one is NaN itself, the other may be wrong too. */
function withoutNaN(statistics: Statistics, leaf: LeafShape): Statistics {
  const { min, max, nanCount } = statistics;
  const isSound = !isNaNBound(min, leaf) && !isNaNBound(max, leaf);
  return { ...statistics, min: isSound ? min : undefined, max: isSound && nanCount === 0 ? max : undefined };
}

const flagsWhere = <T>(items: readonly T[], test: (item: T) => boolean): Column => fromValues(items.map(test), BOOLEAN);

function boundColumn(given: readonly (Uint8Array | undefined)[], leaf: LeafShape): Column {
  const { width, physical } = leaf;
  const isKnown = (bytes: Uint8Array | undefined): bytes is Uint8Array =>
    bytes !== undefined && (width === 0 || bytes.length === width) && (physical !== PHYSICAL.boolean || bytes[0] <= 1);
  const text = fromValues(
    given.map((bytes) => (isKnown(bytes) ? bytes : new Uint8Array(width))),
    BINARY,
  );
  const values = converted(width ? fixedColumn(given.length, width, text.values) : text, leaf);
  return decode(keepWhere(values, flagsWhere(given, isKnown)));
}

export function boundsOf(given: readonly Statistics[], leaf: LeafShape): Bounds | undefined {
  if (leaf.conversion.kind === 'null') return undefined;
  const parts = isReal(leaf) ? given.map((statistics) => withoutNaN(statistics, leaf)) : given;
  return unlessFailing(() => ({
    min: boundColumn(
      parts.map(({ min }) => min),
      leaf,
    ),
    max: boundColumn(
      parts.map(({ max }) => max),
      leaf,
    ),
    mayHaveNulls: flagsWhere(parts, ({ nullCount }) => leaf.level > 0 && nullCount !== 0),
    mayHaveValues: flagsWhere(parts, ({ nullCount, rowCount }) => leaf.level === 0 || nullCount !== rowCount),
  }));
}
