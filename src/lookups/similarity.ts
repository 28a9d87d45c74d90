// How alike two names are, from 0 to 1.
import { distance } from 'fastest-levenshtein';
import { FlintheadError, quoteName } from '../types/errors.js';

/** Scores names against one target. A score below the cutoff may be given as any other that is below it too. */
type Scorer = (target: string, cutoff: number) => (name: string) => number;

/** The time for a pair can grow with the cube of their length. */
const LONGEST_NAME = 1000;
/** From this length on, difflib starts no match at a character that makes up over 1% of the target. */
const POPULARITY_LENGTH = 200;

function checked(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  throw new FlintheadError(
    'LIMIT_EXCEEDED',
    `Names of up to ${LONGEST_NAME} characters are compared; ${quoteName(name)} has ${name.length}.`,
  );
}

type Span = readonly [aStart: number, aEnd: number, bStart: number, bEnd: number];
type Places = ReadonlyMap<string, readonly number[]>;

function placesOf(characters: readonly string[]): Places {
  const places = new Map<string, number[]>();
  characters.forEach((character, index) => places.get(character)?.push(index) ?? places.set(character, [index]));
  return places;
}

/** Of equally long matches, the one that starts first in `a`, and then in `b`. */
function longestMatch(a: readonly string[], b: readonly string[], starts: Places, span: Span): Span {
  const [aStart, aEnd, bStart, bEnd] = span;
  let [i, j, size] = [aStart, bStart, 0];
  let lengths = new Map<number, number>();
  for (let index = aStart; index < aEnd; index++) {
    const next = new Map<number, number>();
    for (const position of starts.get(a[index]) ?? []) {
      if (position < bStart || position >= bEnd) continue;
      const length = (lengths.get(position - 1) ?? 0) + 1;
      next.set(position, length);
      if (length > size) [i, j, size] = [index - length + 1, position - length + 1, length];
    }
    lengths = next;
  }
  while (i > aStart && j > bStart && a[i - 1] === b[j - 1]) [i, j, size] = [i - 1, j - 1, size + 1];
  while (i + size < aEnd && j + size < bEnd && a[i + size] === b[j + size]) size++;
  return [i, i + size, j, j + size];
}

/** Ratcliff and Obershelp's count: the longest match, and then the same on each side of it. */
function matchCount(a: readonly string[], b: readonly string[], starts: Places): number {
  let count = 0;
  const spans: Span[] = [[0, a.length, 0, b.length]];
  for (const span of spans) {
    const [aFrom, aTo, bFrom, bTo] = longestMatch(a, b, starts, span);
    count += aTo - aFrom;
    if (aTo > aFrom) spans.push([span[0], aFrom, span[2], bFrom], [aTo, span[1], bTo, span[3]]);
  }
  return count;
}

/** The characters that the two share, in any order: no fewer than match, and far quicker to count. */
function sharedCount(a: readonly string[], places: Places): number {
  const used = new Map<string, number>();
  let count = 0;
  for (const character of a) {
    const times = used.get(character) ?? 0;
    if (times >= (places.get(character)?.length ?? 0)) continue;
    used.set(character, times + 1);
    count++;
  }
  return count;
}

/** `SequenceMatcher(None, name, target).ratio()`, which is what `get_close_matches` compares with its cutoff. */
const difflib: Scorer = (target, cutoff) => {
  const b = [...checked(target)];
  const places = placesOf(b);
  const mostPlaces = b.length < POPULARITY_LENGTH ? Infinity : Math.floor(b.length / 100) + 1;
  const starts = new Map([...places].filter(([, { length }]) => length <= mostPlaces));
  return (name) => {
    const a = [...checked(name)];
    const ratio = (count: number): number => (a.length + b.length ? (2 * count) / (a.length + b.length) : 1);
    const bound = ratio(sharedCount(a, places));
    return bound < cutoff ? bound : ratio(matchCount(a, b, starts));
  };
};

const levenshtein: Scorer = (target) => (name) => {
  const length = Math.max(checked(target).length, checked(name).length);
  return length ? (length - distance(target, name)) / length : 1;
};

export const SCORERS = { difflib, levenshtein };
export type ScorerName = keyof typeof SCORERS;
