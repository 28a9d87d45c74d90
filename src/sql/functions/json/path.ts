import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { expand } from '../../../columns/select.js';
import { constantOf, fromValues, toValues, valueAt } from '../../../columns/values.js';
import { BINARY, STRING } from '../../../types/data-type.js';
import { isConstant } from '../../expressions/evaluate.js';
import { coerceAll, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { HIVE_LENIENCY } from './tape.js';

/** As in assembly/json/path.ts. */
const END = -1;
const MEMBER = -2;
export const EVERY = -3;

/** A member's name, an element's index, or EVERY. */
export type PathStep = string | number;

/** Spark's parser passes over white space before a word, though not before a dot or a bracket. */
const STEP = /\.\s*([^.[\s][^.[]*)|\s*\['\s*([^'\s][^']*)']|\[(?:\s*(\d+)|\*)]/y;

/** Undefined for a path that is not valid, or that can match nothing. */
export function parsePath(path: string): PathStep[] | undefined {
  if (!path.startsWith('$')) return undefined;
  const steps: PathStep[] = [];
  const end = path.trimEnd().length;
  for (STEP.lastIndex = 1; STEP.lastIndex < end;) {
    const match = STEP.exec(path);
    if (!match || /^(?:\.\*|\s*\['\*'])/.test(match[0])) return undefined;
    steps.push(match[1] ?? match[2] ?? (match[3] ? Math.min(Number(match[3]), 2 ** 31 - 1) : EVERY));
  }
  return steps;
}

/** Each step is two 32-bit numbers, its action and the size of its name, and then the name. */
function encodePath(path: string | null): Uint8Array | null {
  const steps = path === null ? undefined : parsePath(path);
  if (!steps) return null;
  const bytes = [...steps, END].flatMap((step) => {
    const name = new TextEncoder().encode(typeof step === 'string' ? step : '');
    return [...new Uint8Array(Int32Array.of(typeof step === 'string' ? MEMBER : step, name.length).buffer), ...name];
  });
  return Uint8Array.from(bytes);
}

function encodePaths(paths: Column): Column {
  if (paths.constant) return constantOf(encodePath(valueAt(paths, STRING, 0) as string | null), BINARY, paths.length);
  const texts = toValues(paths, STRING) as (string | null)[];
  const encoded = new Map(Array.from(new Set(texts), (path) => [path, encodePath(path)]));
  return fromValues(
    texts.map((path) => encoded.get(path) ?? null),
    BINARY,
  );
}

const followPath = operation('get_json_object', {
  handlesNulls: true,
  scripted: ({ args }) => !isConstant(args[1]),
  run: ([text, paths]) => kernels.followJsonPaths(expand(text), encodePaths(paths), HIVE_LENIENCY),
});

export const GET_JSON_OBJECT: SqlFunction = {
  names: ['get_json_object'],
  arity: [2, 2],
  differences: 'An escape for half a surrogate pair reads as `?`.',
  bind: (args, binding) => followPath(STRING, coerceAll(args, [STRING], binding), undefined),
};
