import type { LocalFile, TemporaryFile } from '../storage/object-store.js';
import { bytesAt } from './pages.js';

/** A job's temporary file, which the calling thread appends to and any thread reads. */
export class SpillFile {
  private size = 0;

  constructor(private readonly file: TemporaryFile) {}

  get local(): LocalFile {
    return this.file.local;
  }

  /** Gives the position at which the bytes now lie. */
  append(address: number, size: number): number {
    this.file.write(bytesAt(address, size), this.size);
    return (this.size += size) - size;
  }

  close(): void {
    this.file.close();
  }
}
