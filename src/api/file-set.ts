// The open files behind one table of a run.
import type { FileProvider } from '../formats/common/format.js';
import type { ReadOptions } from '../formats/common/options.js';
import { openFile, type Reading } from '../formats/open.js';
import type { Execution } from '../plan/table-provider.js';
import type { ByteInput, RandomAccess } from '../storage/input.js';
import type { ByteRange, Chunks } from '../storage/object-store.js';
import { type FileInput, findInputs, type FoundInput } from '../tables/endpoints.js';
import { withPartitions } from '../tables/listing/partitions.js';
import { unite } from '../tables/listing/unite.js';
import { FlintheadError } from '../types/errors.js';

export type Inputs = FileInput | ByteInput | readonly (FileInput | ByteInput)[];

export class FileSet {
  bytesRead = 0;
  private readonly found: FoundInput[] = [];
  private readonly sources: FileProvider[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly onRead: () => void,
  ) {}

  get totalBytes(): number | undefined {
    const total = this.found.reduce((sum, { input }) => sum + (input.size ?? Infinity), 0);
    return total < Infinity ? total : undefined;
  }

  get hasStream(): boolean {
    return this.found.some(({ input }) => !input.rereadable);
  }

  get isFullyInferred(): boolean {
    return !this.sources.some(({ inferFully }) => inferFully);
  }

  get mayGainFields(): boolean {
    return this.sources.some(({ inferFully, mayGainFields }) => inferFully && mayGainFields);
  }

  async open(given: Inputs, name: string, options: ReadOptions): Promise<void> {
    const list = [given].flat() as readonly (FileInput | ByteInput)[];
    if (list.length === 0) throw new FlintheadError('INVALID_INPUT', `The list of files for ${name} is empty.`);
    for (const [index, one] of list.entries())
      for (const found of await findInputs(one, list.length > 1 ? `${name} ${index + 1}` : name, this.reading))
        this.found.push(found);
    for (const { input, rows } of this.found)
      this.sources.push(
        rows?.((file) => this.watched(file)) ?? (await openFile(this.watched(input), options, this.reading)),
      );
  }

  async inferFully(execution: Execution): Promise<void> {
    for (const [index, source] of this.sources.entries())
      this.sources[index] =
        (await source.inferFully?.(source.statistics.isLarge ? execution : { ...execution, threads: 1 })) ?? source;
  }

  source(): FileProvider {
    return unite(
      this.sources.map((source, index) => withPartitions(source, this.found[index].relativePath)),
      this.reading,
    );
  }

  close(): void {
    for (const { close } of this.found) close?.();
  }

  private count(bytes: number): void {
    this.reading.execution.signal?.throwIfAborted();
    this.bytesRead += bytes;
    this.onRead();
  }

  private async *counted(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.count(chunk.length);
      yield chunk;
    }
  }

  private watched(input: ByteInput): ByteInput {
    const { ranges } = input;
    const read = async (wanted: readonly ByteRange[]): Promise<Uint8Array[]> => {
      const parts = await (ranges as RandomAccess).read(wanted);
      this.count(parts.reduce((total, part) => total + part.length, 0));
      return parts;
    };
    return {
      ...input,
      chunks: (borrowed) => this.counted(input.chunks(borrowed)),
      ranges: ranges && { ...ranges, read, onLocalRead: (bytes) => this.count(bytes) },
    };
  }
}
