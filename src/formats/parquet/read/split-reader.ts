// Reads the columns of some rows of one row group, on any thread.
import { concat } from '../../../columns/concat.js';
import { gather } from '../../../columns/select.js';
import type { OutputRange } from '../../../exec/pipeline/operator.js';
import type { StagedRanges } from '../../../memory/file-bytes.js';
import { kernels } from '../../../memory/kernels.js';
import type { SplitReader } from '../../../plan/table-provider.js';
import { portable } from '../../../platform/portable.js';
import { placed, quoteName } from '../../../types/errors.js';
import { readField } from './columns.js';
import { ChunkPages, type ChunkPart } from './pages.js';
import { asCorrupt, type FieldShape, type LeafShape, leavesOf } from './shape.js';

export interface ParquetSplit {
  readonly name: string;
  readonly file: StagedRanges;
  readonly group: number;
  /** The rows, as ascending ranges within the group. */
  readonly ranges: readonly OutputRange[];
  /** By the indexes of the fields, and of their leaves. */
  readonly shapes: ReadonlyMap<number, FieldShape>;
  readonly parts: ReadonlyMap<number, ChunkPart>;
}

export const totalLength = (ranges: readonly OutputRange[]): number =>
  ranges.reduce((total, { length }) => total + length, 0);

export function spanOfRanges(ranges: readonly OutputRange[]): OutputRange {
  const [{ start }, last] = [ranges[0], ranges[ranges.length - 1]];
  return { start, length: last.start + last.length - start };
}

export const parquetReader = portable(
  'parquet',
  ({ name, file, group, ranges, shapes, parts }: ParquetSplit): SplitReader => {
    const span = spanOfRanges(ranges);
    const own =
      ranges.length > 1
        ? concat(ranges.map(({ start, length }) => kernels.sequence(length, start - span.start, 1)))
        : undefined;
    const where = (path: string): string => `column ${quoteName(path)} of row group ${group + 1}`;

    function withPages<T>(leaf: LeafShape, work: (pages: ChunkPages) => T): T {
      const pages = new ChunkPages(leaf, parts.get(leaf.index) as ChunkPart, file);
      try {
        return work(pages);
      } catch (error) {
        throw asCorrupt(error, `${where(leaf.path)}, at byte ${pages.position}`);
      }
    }

    return {
      length: totalLength(ranges),
      read(index, rows) {
        const shape = shapes.get(index) as FieldShape;
        const wanted = own && rows ? gather(own, rows) : (own ?? rows);
        try {
          return readField(shape, { ...span, rows: wanted && { ...wanted, distinct: true } }, withPages);
        } catch (error) {
          throw placed(name, asCorrupt(error, where(leavesOf(shape)[0].path)));
        }
      },
    };
  },
);
