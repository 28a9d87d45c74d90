// Where bytes are kept. Paths have `/` between their parts, or the separator of the local file system.
import { FlintheadError } from '../types/errors.js';

export type Chunks = AsyncIterable<Uint8Array>;

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** A file that any thread can read by itself, through `#local-files`. It is plain data. */
export type LocalFile = { readonly path: string; readonly inode: number } | { readonly descriptor: number };

export interface ObjectInfo {
  readonly path: string;
  /** A pipe can be read only once, from its start. */
  readonly kind: 'file' | 'folder' | 'pipe';
  readonly size: number;
  readonly modified: number;
  /** Differs between two objects, also when one has replaced the other or both have several paths. */
  readonly identity: number;
  readonly local?: LocalFile | undefined;
}

export interface PutOptions {
  /** An object that exists stays as it is. */
  readonly ifAbsent?: boolean;
  /** Missing folders are made, and the new names are on the disk before the call ends. */
  readonly makesFolders?: boolean;
}

export interface ObjectStore {
  /** Fails with PATH_NOT_FOUND where there is nothing. */
  head(path: string): Promise<ObjectInfo>;
  /** The names within a folder; none if it does not exist. */
  list(folder: string): Promise<string[]>;
  /** Each in a buffer that the caller may keep. A range is cut at the object's end. */
  getRanges(object: ObjectInfo, ranges: readonly ByteRange[]): Promise<Uint8Array[]>;
  /** All bytes. A `borrowed` chunk may be overwritten once the next is asked for, which saves memory. */
  get(object: ObjectInfo, borrowed: boolean): Chunks;
  /** A streamed upload, which appears whole or not at all. False if `ifAbsent` met an object. */
  put(path: string, chunks: Chunks | Iterable<Uint8Array>, options?: PutOptions): Promise<boolean>;
  /** Whether a failed `put` leaves no trace there, which is not so for a pipe or a device. */
  canReplace(path: string): Promise<boolean>;
  /** Only a store with folders of its own has this. */
  makeFolder?(path: string): Promise<void>;
  /** Takes an object or an empty folder away, if it can. */
  delete(path: string): Promise<void>;
  /** A path within a folder. An absolute one stays as it is. */
  resolve(folder: string, path: string): string;
}

export const isMissing = (error: unknown): boolean =>
  error instanceof FlintheadError && error.code === 'PATH_NOT_FOUND';

/** A file without a name, so nothing is left behind however the process ends. */
export interface TemporaryFile {
  readonly local: LocalFile;
  write(bytes: Uint8Array, position: number): void;
  close(): void;
}

/** Blocking access to the local disk, for tasks on any thread. `#local-files` has it, except in browsers. */
export interface LocalFiles {
  read(file: LocalFile, target: Uint8Array, position: number): void;
  openTemporary(): TemporaryFile;
}
