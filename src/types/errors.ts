import { distance } from 'fastest-levenshtein';

/** Every failure that flinthead foresees. `code` is Spark's error class where Spark has one. */
export class FlintheadError extends Error {
  override readonly name = 'FlintheadError';
  readonly code: string;
  /** The step at fault, such as `step 2 (CastColumns)`. The message starts with it. */
  readonly place: string | undefined;

  constructor(code: string, message: string, options: { place?: string | undefined; cause?: unknown } = {}) {
    const { place, cause } = options;
    super(place ? `${place}: ${message}` : message, cause === undefined ? {} : { cause });
    this.code = code;
    this.place = place;
  }
}

export function unsupported(what: string, advice = ''): FlintheadError {
  return new FlintheadError('UNSUPPORTED_FEATURE', `${what} is not supported.${advice && ` ${advice}`}`);
}

/** Runs `work`, and names the place in any error of ours that has none yet. */
export function at<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(place, error);
  }
}

export function placed(place: string, error: unknown): unknown {
  if (!(error instanceof FlintheadError) || error.place) return error;
  return new FlintheadError(error.code, error.message, { place, cause: error.cause });
}

const LONGEST_COMPARED = 200;

export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.slice(0, LONGEST_COMPARED).toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** A closing sentence for the error about an unknown name. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : ` Did you mean ${quoteName(nearest)}?`;
}

const LONGEST_SHOWN = 200;

export function abridge(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function quoteName(name: string): string {
  return `\`${abridge(name)}\``;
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
