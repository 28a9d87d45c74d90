// A Parquet file as a table.
import { LARGE_BYTES, LARGE_ROWS } from '../../../exec/arrow/tables.js';
import type { ScanRequest, Split, TableProvider } from '../../../plan/table-provider.js';
import { type ByteInput, randomAccess } from '../../../storage/input.js';
import { checkRowGroups, readFooter } from './footer.js';
import { type ParquetFile, RowGroupReader } from './row-group.js';
import { fileSchemaOf } from './schema.js';
import { asCorrupt, leavesOf } from './shape.js';
import { RowSkipper } from './skip.js';
import { totalLength } from './split-reader.js';
import { skippedPages, splitsOf } from './splits.js';

async function* scan(
  file: ParquetFile,
  { columns, filter, limit = Infinity, execution, onSkip }: ScanRequest,
): AsyncGenerator<Split> {
  const leaves = columns.flatMap((index) => leavesOf(file.shapes[index]));
  const groups = (file.footer.rowGroups ?? [])
    .map((_, index) => new RowGroupReader(file, index))
    .filter(({ rowCount }) => rowCount > 0);
  const skipper = filter && groups.length ? new RowSkipper(filter, file.shapes) : undefined;
  const mayMatch = skipper?.groupsThatMayMatch(groups);
  for (const [position, group] of groups.entries()) {
    if (limit <= 0) return;
    execution.signal?.throwIfAborted();
    const { rowCount } = group;
    try {
      const all = [{ start: 0, length: Math.min(rowCount, limit) }];
      const ranges = !skipper ? all : mayMatch?.[position] ? await skipper.rangesOf(group) : [];
      const rows = rowCount - totalLength(ranges);
      if (skipper && rows)
        onSkip({
          rows,
          rowGroups: Number(ranges.length === 0),
          pages: ranges.length && (await skippedPages(group, leaves, ranges)),
        });
      if (ranges.length) yield* splitsOf(group, leaves, ranges);
    } catch (error) {
      throw asCorrupt(error, `row group ${group.index + 1}`);
    }
    limit -= rowCount;
  }
}

export async function openParquet(input: ByteInput): Promise<TableProvider> {
  const bytes = await randomAccess(input);
  try {
    const footer = await readFooter(bytes);
    const { fields, metadata } = fileSchemaOf(footer);
    const file = { name: input.name, bytes, footer, shapes: fields.map(({ shape }) => shape) };
    checkRowGroups(footer, file.shapes.flatMap(leavesOf));
    const { rowCount: rows = 0 } = footer;
    return {
      fields: fields.map(({ field }) => field),
      metadata,
      statistics: { rows, isLarge: bytes.size >= LARGE_BYTES || rows >= LARGE_ROWS },
      scan: (request) => scan(file, request),
    };
  } catch (error) {
    throw asCorrupt(error);
  }
}
