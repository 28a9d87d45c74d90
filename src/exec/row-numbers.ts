import { Int64, makeData } from 'apache-arrow';
import { withScratch } from '../memory/arena.js';
import { copyOut } from '../memory/copy.js';
import { kernels } from '../memory/kernels.js';
import { ROW_NUMBER } from '../sql/expressions/expression.js';
import { type Chunk, resize } from './chunk.js';

/** Adds the column `ROW_NUMBER`. It is made here, between tasks, since no task knows how many rows came before its own. */
export async function* numbered(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  let first = 0;
  for await (const chunk of resize(chunks)) {
    const { length } = chunk;
    const bytes = withScratch(() => copyOut(kernels.countFrom(BigInt(first), length).values, 8 * length));
    const numbers = makeData({
      type: new Int64(),
      length,
      data: new BigInt64Array(bytes.buffer, bytes.byteOffset, length),
    });
    yield { ...chunk, columns: new Map(chunk.columns).set(ROW_NUMBER, [numbers]) };
    first += length;
  }
}
