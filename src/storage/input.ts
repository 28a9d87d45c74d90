// Bytes to read, wherever they come from.
import { FlintheadError } from '../types/errors.js';
import { joinBytes, MemoryStore, readAll } from './memory.js';
import type { ByteRange, Chunks, LocalFile, ObjectInfo, ObjectStore } from './object-store.js';

/** Bytes that can be read in any order. */
export interface RandomAccess {
  readonly size: number;
  /** Each range in a buffer that the caller may keep. */
  read(ranges: readonly ByteRange[]): Promise<Uint8Array[]>;
  /** Present if tasks can read the file themselves. */
  readonly local?: LocalFile | undefined;
  /** Is told how many bytes they are about to read. */
  readonly onLocalRead?: ((bytes: number) => void) | undefined;
}

export async function readRange(file: RandomAccess, start: number, end: number): Promise<Uint8Array> {
  return (await file.read([{ start, end }]))[0];
}

export interface ByteInput {
  /** For messages: a path, or words such as `standard input`. */
  readonly name: string;
  /** How many bytes there are, where that is known beforehand. */
  readonly size: number | undefined;
  /** If not, `chunks` may be called only once. */
  readonly rereadable: boolean;
  /** The first `size` bytes, or all if there are fewer. They are not used up, even on a stream. */
  peek(size: number): Promise<Uint8Array>;
  /** All bytes from the first. A `borrowed` chunk may be overwritten once the next is asked for, which saves memory. */
  chunks(borrowed?: boolean): AsyncIterable<Uint8Array>;
  /** Absent on a stream; see `randomAccess`. */
  readonly ranges?: RandomAccess | undefined;
}

export function startsWith(bytes: Uint8Array, prefix: string): boolean {
  return Array.from(prefix).every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** A stream is read into memory for this. */
export async function randomAccess(input: ByteInput): Promise<RandomAccess> {
  return input.ranges ?? randomAccess(bytesInput(input.name, await readAll(input.chunks())));
}

export function storedInput(store: ObjectStore, object: ObjectInfo): ByteInput {
  const { path: name, size, local } = object;
  const chunks = (borrowed = false): Chunks => store.get(object, borrowed);
  if (object.kind === 'pipe') return streamInput({ name, size: undefined, rereadable: false }, chunks);
  const ranges: RandomAccess = { size, local, read: (wanted) => store.getRanges(object, wanted) };
  return { name, size, rereadable: true, ranges, chunks, peek: (wanted) => readRange(ranges, 0, wanted) };
}

export function bytesInput(name: string, contents: Uint8Array | Blob): ByteInput {
  const store = new MemoryStore();
  return storedInput(store, store.add(name, contents));
}

/** An input from a way to start its chunks. What was peeked at is kept, so a stream loses nothing. */
export function streamInput(
  about: Pick<ByteInput, 'name' | 'size' | 'rereadable'>,
  start: (borrowed: boolean) => AsyncIterable<Uint8Array>,
): ByteInput {
  const { name, size, rereadable } = about;
  const head: Uint8Array[] = [];
  let rest: AsyncIterator<Uint8Array> | undefined;
  let [headSize, hasEnded, isUsed] = [0, false, false];
  const next = (): Promise<IteratorResult<Uint8Array>> => (rest ??= start(false)[Symbol.asyncIterator]()).next();

  async function* once(): AsyncGenerator<Uint8Array> {
    if (isUsed)
      throw new FlintheadError('INVALID_INPUT', `The pipeline reads ${name} twice. Save it to a file, and give that.`);
    isUsed = true;
    try {
      yield* head.splice(0);
      if (!hasEnded) for (let step = await next(); !step.done; step = await next()) yield step.value;
    } finally {
      await rest?.return?.();
    }
  }

  async function peek(wanted: number): Promise<Uint8Array> {
    while (headSize < wanted && !hasEnded) {
      const step = await next();
      if (step.done) hasEnded = true;
      else headSize += head[head.push(step.value) - 1].length;
    }
    head.splice(0, head.length, joinBytes(head));
    return head[0].subarray(0, wanted);
  }

  /** Nothing is kept open or in memory, since a folder may hold thousands of inputs. */
  async function peekAfresh(wanted: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let found = 0;
    for await (const chunk of start(false)) if ((found += parts[parts.push(chunk) - 1].length) >= wanted) break;
    return joinBytes(parts).subarray(0, wanted);
  }

  return rereadable
    ? { name, size, rereadable, peek: peekAfresh, chunks: (borrowed = false) => start(borrowed) }
    : { name, size, rereadable, peek, chunks: once };
}

/** Safari's streams are not iterable. */
export async function* chunksOfStream<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
