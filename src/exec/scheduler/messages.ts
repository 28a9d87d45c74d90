// What the calling thread and a worker tell each other.
import { intsAt } from '../../memory/pages.js';
import type { Portable } from '../../platform/portable.js';
import { explained, FlintheadError } from '../../types/errors.js';
import type { Runtime } from './runtime.js';

/** Work that any thread can do, in a scratch arena. Its inputs and outputs are plain data. */
export type Task<Input, Output> = Portable<(input: Input) => Output>;

/** The address of a word that is 0 until some thread starts a task. */
export type Ticket = number;

/** Whether this thread is the one to do the task. */
export const claim = (ticket: Ticket): boolean => Atomics.exchange(intsAt(ticket, 1), 0, 1) === 0;

/** A worker is sent a task once, under a key, and then each input. */
export type Request =
  | { readonly kind: 'start'; readonly runtime: Runtime }
  | { readonly kind: 'setup'; readonly key: number; readonly task: Task<never, unknown> }
  | { readonly kind: 'run'; readonly key: number; readonly input: unknown; readonly ticket: Ticket }
  | { readonly kind: 'forget'; readonly key: number };

export interface PlainError {
  readonly code: string;
  readonly message: string;
  readonly place: string | undefined;
}

/** One for `start` and one for each `run`, in order. */
export type Reply = { readonly output: unknown } | PlainError;

export function plainError(error: unknown): PlainError {
  const { code, message, place } = explained(error);
  return { code, place, message: place ? message.slice(place.length + 2) : message };
}

export const errorOf = ({ code, message, place }: PlainError): FlintheadError =>
  new FlintheadError(code, message, { place });
