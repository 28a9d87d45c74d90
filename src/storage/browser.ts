import { unsupported } from '../types/errors.js';
import { chunksOfStream } from './input.js';
import type { Chunks, FileSystem } from './system.js';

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

function refusePath(path: string, advice: string): never {
  throw unsupported(`In a browser, a path such as '${path}'`, advice);
}

const refuseOutput = async (path: string): Promise<never> =>
  refusePath(path, 'Give a WritableStream, or use `tableToBytes`.');

export const files: FileSystem = {
  open: async (path) => refusePath(path, 'Give a File, a Blob, bytes or a stream, such as the `body` of a response.'),
  relative: (_, path) => path,
  write: refuseOutput,
  canReplace: refuseOutput,
  gunzip: (chunks) => through(chunks, new DecompressionStream('gzip')),
  gzip: (chunks) => through(chunks, new CompressionStream('gzip')),
  isAscii: (bytes) => decodedLength(bytes) === bytes.length,
  isUtf8: (bytes) => decodedLength(bytes) !== undefined,
};
