// What the writers of text formats share.
import { type Column, storedSize } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { expand, slice } from '../../columns/select.js';
import { rangesOf } from '../../exec/pipeline/chunk.js';
import type { Morsel } from '../../exec/pipeline/morsel.js';
import type { Consumer, Sink } from '../../exec/pipeline/sink.js';
import { withScratch } from '../../memory/arena.js';
import { copyOut } from '../../memory/copy.js';
import type { Portable } from '../../platform/portable.js';
import type { ColumnId } from '../../sql/expressions/expression.js';

/** Few enough rows for their text to fit memory that has been used before. */
const MAX_ROWS = 8192;

export const textBytes = (text: Column): Uint8Array<ArrayBuffer> => copyOut(text.values, storedSize(text));

/** A morsel as pieces of text. `write` is given decoded columns. */
export function textOfMorsel(
  morsel: Morsel,
  ids: readonly ColumnId[],
  write: (columns: readonly Column[], length: number) => Column,
): ArrayBuffer[] {
  const columns = ids.map((id) => morsel.stored(id));
  return Array.from(rangesOf(morsel.length, MAX_ROWS), ({ start, length }) =>
    withScratch(() => {
      const text = write(
        columns.map((column) => decode(expand(slice(column, start, length)))),
        length,
      );
      return textBytes(text).buffer;
    }),
  );
}

export function textSink(
  ids: readonly ColumnId[],
  consume: Portable<Consumer<ArrayBuffer[]>>,
): Sink<ArrayBuffer[], Uint8Array> {
  return { passes: ids, consume, combine: (pieces) => pieces.map((piece) => new Uint8Array(piece)) };
}
