// The shared memory that one job holds beyond its tasks' scratch arenas.
import { localFiles } from '#local-files';
import { guarded, ownedArena } from './arena.js';
import { newOwner, releasePages } from './pages.js';
import { SpillFile } from './spill-file.js';

/** Memory that is given back all at once. Any thread may allocate in it, through its owner. */
export class Reservation {
  readonly owner = newOwner();
  private readonly arena = ownedArena(this.owner);
  private counted = 0;

  constructor(private readonly pool: MemoryPool) {}

  /** Runs kernels on the calling thread, and keeps all that they allocate. */
  keep<T>(work: () => T): T {
    return guarded(() => this.arena(work));
  }

  /** Counts bytes against the pool's limit, unless they would pass it. The caller then spills them. */
  tryGrow(bytes: number): boolean {
    if (this.pool.used + bytes > this.pool.limit) return false;
    this.pool.used += bytes;
    this.counted += bytes;
    return true;
  }

  /** It may be called again. */
  release(): void {
    if (!this.pool.reservations.delete(this)) return;
    this.pool.used -= this.counted;
    releasePages(this.owner);
  }
}

export class MemoryPool {
  used = 0;
  readonly reservations = new Set<Reservation>();
  /** The job itself, and each run of tasks that has not ended. */
  private users = 1;
  private file: SpillFile | undefined;

  constructor(readonly limit = Infinity) {}

  reserve(): Reservation {
    const reservation = new Reservation(this);
    this.reservations.add(reservation);
    return reservation;
  }

  /** Undefined where there is no disk. */
  spillFile(): SpillFile | undefined {
    return (this.file ??= localFiles && new SpillFile(localFiles.openTemporary()));
  }

  /** Keeps the memory from being given back while a worker may still use it, until a matching `close`. */
  retain(): void {
    if (this.users === 0) throw new Error('The job has ended.');
    this.users++;
  }

  close(): void {
    if (--this.users > 0) return;
    for (const reservation of this.reservations) reservation.release();
    this.file?.close();
  }
}
