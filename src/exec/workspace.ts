import { withOwner } from '../memory/arena.js';
import { newOwner, releasePages } from '../memory/pages.js';
import type { Assignment } from './schedule.js';
import { guarded } from './task.js';

/** Shared memory that one phase of an operator keeps across its tasks. */
export class Workspace {
  readonly owner = newOwner();

  static async during<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = new Workspace();
    try {
      return await work(workspace);
    } finally {
      workspace.release();
    }
  }

  keep<T>(work: () => T): T {
    return guarded(() => withOwner(this.owner, work));
  }

  release(): void {
    releasePages(this.owner);
  }
}

/** For inputs that are plain data already. */
export function assignEach<Input, Output>(inputs: readonly Input[]): Assignment<Input, Output, Output>[] {
  return inputs.map((input, index) => ({
    input: () => input,
    finish: (output) => output,
    following: inputs.length - 1 - index,
  }));
}
