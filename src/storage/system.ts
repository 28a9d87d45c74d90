// What reading and writing need of Node or of a browser. `#files` is whichever of the two is being built for.
import type { ByteInput } from './input.js';

export type Chunks = AsyncIterable<Uint8Array>;

/** Delta tables, which need a file system. */
export interface DeltaTables {
  /** The table that a path names, if it names one. */
  find(path: string): Promise<{ root: string; version?: number } | undefined>;
  load(): Promise<typeof import('../tables/delta/index.js')>;
}

export interface FileSystem {
  readonly delta?: DeltaTables;
  /** The file at a path, or the files within a folder, in the order of their names. */
  open(path: string): Promise<{ readonly inputs: ByteInput[]; readonly isFolder: boolean }>;
  /** A path as seen from a folder. */
  relative(folder: string, path: string): string;
  /** The file appears whole or not at all. */
  write(path: string, chunks: Chunks): Promise<void>;
  /** Whether a failed `write` leaves no trace there, which is not so for a pipe or a device. */
  canReplace(path: string): Promise<boolean>;
  gunzip(chunks: Chunks): Chunks;
  gzip(chunks: Chunks): Chunks;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
}
