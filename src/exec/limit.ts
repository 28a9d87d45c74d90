import { type Chunk, slicePieces } from './chunk.js';

/** The first rows. Nothing more is asked of the input once they are there. */
export async function* limited(chunks: AsyncIterable<Chunk>, count: number): AsyncGenerator<Chunk> {
  if (count === 0) return;
  for await (const chunk of chunks) {
    const length = Math.min(chunk.length, count);
    yield {
      length,
      columns: new Map(Array.from(chunk.columns, ([id, pieces]) => [id, slicePieces(pieces, 0, length)])),
    };
    count -= length;
    if (count === 0) return;
  }
}
