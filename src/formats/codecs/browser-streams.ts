import { chunksOfStream } from '../../storage/input.js';
import type { Chunks } from '../../storage/object-store.js';
import type { StreamCodecs } from './platform.js';

const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** In UTF-16 units; undefined for bytes that are not UTF-8. */
function decodedLength(bytes: Uint8Array): number | undefined {
  try {
    return strictDecoder.decode(bytes).length;
  } catch {
    return undefined;
  }
}

function through(chunks: Chunks, codec: GenericTransformStream): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  const source = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
  return chunksOfStream(source.pipeThrough<Uint8Array>(codec));
}

export const codecs: StreamCodecs = {
  gunzip: (chunks) => through(chunks, new DecompressionStream('gzip')),
  gzip: (chunks) => through(chunks, new CompressionStream('gzip')),
  isAscii: (bytes) => decodedLength(bytes) === bytes.length,
  isUtf8: (bytes) => decodedLength(bytes) !== undefined,
};
