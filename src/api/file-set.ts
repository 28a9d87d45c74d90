// The open files behind one table of a run.
import type { Execution } from '../plan/plan.js';
import { type FileInput, findInputs, type FoundInput } from '../tables/endpoints.js';
import type { FileSource } from '../formats/common/format.js';
import type { ByteInput } from '../storage/input.js';
import { openFile, type Reading } from '../formats/open.js';
import type { ReadOptions } from '../formats/common/options.js';
import { withPartitions } from '../tables/listing/partitions.js';
import { unite } from '../tables/listing/unite.js';
import { FlintheadError } from '../types/errors.js';

export type Inputs = FileInput | ByteInput | readonly (FileInput | ByteInput)[];

export class FileSet {
  bytesRead = 0;
  private readonly found: FoundInput[] = [];
  private readonly sources: FileSource[] = [];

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
        (await source.inferFully?.(source.isLarge ? execution : { ...execution, threads: 1 })) ?? source;
  }

  source(): FileSource {
    return unite(
      this.sources.map((source, index) => withPartitions(source, this.found[index].relativePath)),
      this.reading,
    );
  }

  close(): void {
    for (const { close } of this.found) close?.();
  }

  private count(bytes: Uint8Array): Uint8Array {
    this.reading.execution.signal?.throwIfAborted();
    this.bytesRead += bytes.length;
    this.onRead();
    return bytes;
  }

  private async *counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield this.count(chunk);
  }

  private watched(input: ByteInput): ByteInput {
    const { ranges } = input;
    return {
      ...input,
      chunks: (borrowed) => this.counted(input.chunks(borrowed)),
      ranges: ranges && { size: ranges.size, read: async (start, end) => this.count(await ranges.read(start, end)) },
    };
  }
}
