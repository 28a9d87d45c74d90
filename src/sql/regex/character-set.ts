// Sets of code points.

/** The code points at which membership flips, in order: the first is in the set, the second is not, and so on. */
export type CharacterSet = readonly number[];

const PAST_UNICODE = 0x110000;
const PAST_ASCII = 0x80;

export const EVERYTHING: CharacterSet = [0, PAST_UNICODE];
export const WIDE: CharacterSet = [PAST_ASCII, PAST_UNICODE];

export const range = (first: number, last = first): CharacterSet => [first, last + 1];
export const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

function combine(a: CharacterSet, b: CharacterSet, keeps: (inA: boolean, inB: boolean) => boolean): CharacterSet {
  const edges: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const edge = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    if (a[i] === edge) i++;
    if (b[j] === edge) j++;
    if (keeps(i % 2 === 1, j % 2 === 1) !== (edges.length % 2 === 1)) edges.push(edge);
  }
  return edges;
}

export const intersection = (a: CharacterSet, b: CharacterSet): CharacterSet => combine(a, b, (x, y) => x && y);
export const complement = (set: CharacterSet): CharacterSet => combine(EVERYTHING, set, (x, y) => x && !y);
export const overlaps = (a: CharacterSet, b: CharacterSet): boolean => intersection(a, b).length > 0;

/** By halves, so that many small sets do not take quadratic time. */
export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length < 2) return sets[0] ?? [];
  const half = sets.length >> 1;
  return combine(union(sets.slice(0, half)), union(sets.slice(half)), (x, y) => x || y);
}

/** From characters and ranges, as in `a-z_`. A hyphen that comes first is itself. */
export function listed(characters: string): CharacterSet {
  const items = [...characters.matchAll(/(.)(?:-(.))?/gsu)];
  return union(items.map(([, first, last = first]) => range(codeOf(first), codeOf(last))));
}

export function onlyMember(set: CharacterSet): number | undefined {
  return set.length === 2 && set[1] === set[0] + 1 ? set[0] : undefined;
}

const PLANE = 0x10000;
const UNIFORM_PLANES = [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

/** Code points of one length in UTF-16. Those before `scanned` are all like the one at it. */
interface Stretch {
  readonly from: number;
  readonly scanned: number;
  readonly text: string;
}

function stretch(from: number, to: number, scanned = from): Stretch {
  const units = new Uint16Array((to - scanned) * (from < PLANE ? 1 : 2));
  for (let code = scanned, index = 0; code < to; code++) {
    if (code >= PLANE) units[index++] = 0xd7c0 + (code >> 10);
    units[index++] = code < PLANE ? code : 0xdc00 + (code & 0x3ff);
  }
  return { from, scanned, text: new TextDecoder('utf-16le').decode(units) };
}

/** Unassigned and private planes vary only in their last two code points. */
const allStretches = (): Stretch[] => [
  stretch(0, 0xd800),
  { from: 0xd800, scanned: 0xdfff, text: '\udfff' },
  stretch(0xe000, PLANE),
  stretch(PLANE, 4 * PLANE),
  stretch(14 * PLANE, 15 * PLANE),
  ...UNIFORM_PLANES.map((plane) => stretch(plane * PLANE, (plane + 1) * PLANE, (plane + 1) * PLANE - 3)),
];

let stretches: Stretch[] | undefined;
const unicodeClasses = new Map<string, CharacterSet>();

/** What a class of JavaScript's matches, such as `\p{L}\p{Nd}`: the engine's own tables save shipping any. */
export function unicodeClass(contents: string): CharacterSet {
  const known = unicodeClasses.get(contents);
  if (known) return known;
  const runs = new RegExp(`[${contents}]+`, 'gu');
  const parts = (stretches ??= allStretches()).map(({ from, scanned, text }) =>
    [...text.matchAll(runs)]
      .flatMap(({ 0: run, index }) => [index, index + run.length])
      .map((units) => (units === 0 ? from : scanned + (from < PLANE ? units : units / 2))),
  );
  const set = union(parts);
  unicodeClasses.set(contents, set);
  return set;
}

/** The set with its ASCII characters as they are, and all others if it has any. */
export function coarsened(set: CharacterSet): CharacterSet {
  return overlaps(set, WIDE) ? union([set, WIDE]) : set;
}

/** The form that assembly/text/character-set.ts reads. */
export function encodeSet(set: CharacterSet): Uint8Array {
  const edges = intersection(set, WIDE);
  const bytes = new Uint8Array(Int32Array.from([0, 0, 0, 0, edges.length, ...edges]).buffer);
  for (let index = 0; set[index] < PAST_ASCII; index += 2) {
    for (let code = set[index]; code < Math.min(set[index + 1], PAST_ASCII); code++)
      bytes[code & 15] |= 1 << (code >> 4);
  }
  return bytes;
}
