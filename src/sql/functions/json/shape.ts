// What has been seen at each place of some documents. Shapes are plain data, and merge; types are read off them last.
import { Kind } from '../../../../assembly/json/kinds.js';
import { fixedColumn, sliceFixed } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import { gather } from '../../../columns/select.js';
import { toValues } from '../../../columns/values.js';
import { STRING } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { keyTexts, Kinds, type Tokens } from './tape.js';

export interface Shape {
  /** Kinds and traits. */
  readonly seen: number;
  /** The most digits before and after a number's point. */
  readonly whole: number;
  readonly scale: number;
  readonly elements?: Shape | undefined;
  /** The members of objects in order of appearance; or, once there are too many keys, all their `values` as one. */
  readonly fields?: ReadonlyMap<string, Shape> | undefined;
  readonly values?: Shape | undefined;
}

export const NOTHING: Shape = { seen: 0, whole: 0, scale: 0 };

export const MAX_OUTER_KEYS = 10_000;
export const MAX_INNER_KEYS = 1000;
/** Containers that lie deeper are not looked into. */
export const MAX_LEVELS = 64;
const MAX_PLACES = 100_000;

const mostKeys = (depth: number): number => (depth ? MAX_INNER_KEYS : MAX_OUTER_KEYS);

function checkPlaces(count: number): void {
  if (count > MAX_PLACES)
    throw new FlintheadError(
      'LIMIT_EXCEEDED',
      `The JSON has more than ${MAX_PLACES} fields in all. Give a schema, with a MAP where keys are data.`,
    );
}

export function surveyTokens(roots: Tokens): Shape {
  let places = 0;

  function members(objects: Tokens, depth: number): Pick<Shape, 'fields' | 'values'> {
    const [values] = kernels.jsonChildren(objects, Kind.Object, false).children;
    const groups = kernels.groupJsonMembers(values, mostKeys(depth));
    if (values.length && !groups.length) return { values: survey(values, depth + 1) };
    const [grouped] = groups.children;
    const offsets = Array.from(intsAt(groups.offsets, groups.length + 1));
    const names = toValues(
      keyTexts(gather(grouped, fixedColumn(groups.length, 4, groups.offsets))),
      STRING,
    ) as string[];
    const shapeOf = (group: number): Shape =>
      survey(sliceFixed(grouped, offsets[group], offsets[group + 1] - offsets[group]), depth + 1);
    return { fields: new Map(names.map((name, group) => [name, shapeOf(group)])) };
  }

  function survey(tokens: Tokens, depth: number): Shape {
    checkPlaces(++places);
    const [seen, whole, scale] = intsAt(kernels.surveyJson(tokens).values, 3);
    if (depth >= MAX_LEVELS) return { seen, whole, scale };
    const elements =
      seen & Kinds.Array ? survey(kernels.jsonChildren(tokens, Kind.Array, false).children[0], depth + 1) : undefined;
    return { seen, whole, scale, elements, ...(seen & Kinds.Object ? members(tokens, depth) : {}) };
  }

  return survey(roots, 0);
}

function mergeMembers(a: Shape, b: Shape, depth: number): Pick<Shape, 'fields' | 'values'> {
  const fields = new Map(a.fields);
  for (const [name, shape] of b.fields ?? []) fields.set(name, merge(fields.get(name), shape, depth + 1));
  if (!a.values && !b.values && fields.size <= mostKeys(depth)) return (a.fields ?? b.fields) ? { fields } : {};
  const all = [a.values ?? NOTHING, b.values ?? NOTHING, ...fields.values()];
  return { values: all.reduce((merged, shape) => merge(merged, shape, depth + 1)) };
}

function merge(a: Shape | undefined, b: Shape, depth: number): Shape {
  if (!a) return b;
  return {
    seen: a.seen | b.seen,
    whole: Math.max(a.whole, b.whole),
    scale: Math.max(a.scale, b.scale),
    elements: b.elements ? merge(a.elements, b.elements, depth + 1) : a.elements,
    ...mergeMembers(a, b, depth),
  };
}

export function countPlaces({ elements, fields, values }: Shape): number {
  return [elements, values, ...(fields?.values() ?? [])].reduce(
    (count, inner) => count + (inner ? countPlaces(inner) : 0),
    1,
  );
}

export function mergeShapes(a: Shape, b: Shape, depth = 0): Shape {
  const merged = merge(a, b, depth);
  checkPlaces(countPlaces(merged));
  return merged;
}
