// A task is work that any thread can do. Its setup, inputs and outputs are plain data.
import { withScratch } from '../memory/arena.js';
import { FlintheadError } from '../types/errors.js';
import type { Runtime } from './runtime.js';

export interface Task<Setup, Input, Output> {
  readonly name: string;
  /** Runs in a scratch arena. A worker is sent the setup once, and then each input. */
  run(setup: Setup, input: Input): Output;
}

const TASKS = new Map<string, Task<unknown, unknown, unknown>>();

/** src/worker.ts must import the file that defines a task. */
export function task<Setup, Input, Output>(
  name: string,
  run: (setup: Setup, input: Input) => Output,
): Task<Setup, Input, Output> {
  const defined = { name, run };
  TASKS.set(name, defined);
  return defined;
}

export function taskNamed(name: string): Task<unknown, unknown, unknown> {
  const found = TASKS.get(name);
  if (!found) throw new Error(`The task ${name} is not loaded on this thread.`);
  return found;
}

/** Gives an error of ours for whatever went wrong. */
export function explained(error: unknown): FlintheadError {
  if (error instanceof FlintheadError) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (/allocation failed|Invalid (?:string|array|typed array) length|string longer than/i.test(message)) {
    return new FlintheadError('OUT_OF_MEMORY', `Out of memory: ${message}. Try shorter values, or split the input.`, {
      cause: error,
    });
  }
  return new FlintheadError(
    'INTERNAL_ERROR',
    `flinthead failed (${message}). This is a bug in flinthead: please report it.`,
    { cause: error },
  );
}

/** Runs kernels in a scratch arena, and lets no bare trap out. */
export function guarded<T>(work: () => T): T {
  try {
    return withScratch(work);
  } catch (error) {
    throw explained(error);
  }
}

export type Request =
  | { readonly kind: 'start'; readonly runtime: Runtime }
  | { readonly kind: 'setup'; readonly key: number; readonly task: string; readonly setup: unknown }
  | { readonly kind: 'run'; readonly key: number; readonly input: unknown }
  | { readonly kind: 'forget'; readonly key: number };

/** One for `start` and one for each `run`, in order. */
export type Reply =
  | { readonly output: unknown }
  | { readonly code: string; readonly message: string; readonly place: string | undefined };
