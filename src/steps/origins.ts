// Steps stay plain data, so their places in a pipeline file are kept beside them.
import { FlintheadError } from '../types/errors.js';

const origins = new WeakMap<object, string>();

export function rememberOrigin(step: unknown, origin: string): void {
  if (typeof step === 'object' && step) origins.set(step, origin);
}

/** Adds the file, line and column to an error that names its step. */
export function withOrigin(error: unknown, step: unknown): unknown {
  const origin = origins.get(step as object);
  if (origin && error instanceof FlintheadError) error.message += `\nThe step is at ${origin}.`;
  return error;
}
