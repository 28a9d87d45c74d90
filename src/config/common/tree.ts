// What every format is read into: values that know their place in the text.
import { FlintheadError } from '../../types/errors.js';

interface Placed {
  /** Where it starts in the text; for an object's field, where its key does. */
  readonly at: number;
}

export interface ScalarNode extends Placed {
  readonly kind: 'scalar';
  readonly value: string | number | boolean | null;
}
export interface ListNode extends Placed {
  readonly kind: 'list';
  readonly items: readonly Node[];
}
export interface ObjectNode extends Placed {
  readonly kind: 'object';
  readonly fields: ReadonlyMap<string, Node>;
}
export type Node = ScalarNode | ListNode | ObjectNode;

const MAX_DEPTH = 400;
/** How many values a file may stand for, once its aliases or substitutions are written out. */
const MAX_VALUES = 1_000_000;

/** A fault at a place in the text. `parsePipeline` turns the place into a line and a column. */
export class TextError extends FlintheadError {
  constructor(
    readonly at: number,
    message: string,
    code = 'INVALID_PIPELINE',
  ) {
    super(code, message);
  }
}

export function checkDepth(depth: number, at: number): void {
  if (depth > MAX_DEPTH) throw new TextError(at, `Values may nest ${MAX_DEPTH} deep.`, 'LIMIT_EXCEEDED');
}

export function checkSize(count: number, at: number): void {
  if (count > MAX_VALUES)
    throw new TextError(at, `A pipeline file may stand for ${MAX_VALUES} values.`, 'LIMIT_EXCEEDED');
}

/** A number that JavaScript would spell differently, such as 1.10, 007 or 9007199254740993, stays text. */
export function numberNode(spelt: string, at: number): ScalarNode {
  const number = Number(spelt);
  return { kind: 'scalar', at, value: Number.isFinite(number) && String(number) === spelt ? number : spelt };
}

/** Plain data. An object whose keys JavaScript would reorder becomes a Map. */
export function toData(root: Node): unknown {
  let count = 0;
  function convert(node: Node, depth: number): unknown {
    checkDepth(depth, node.at);
    checkSize(++count, node.at);
    if (node.kind === 'scalar') return node.value;
    if (node.kind === 'list') return node.items.map((item) => convert(item, depth + 1));
    const entries = Array.from(node.fields, ([key, value]) => [key, convert(value, depth + 1)] as const);
    const object = Object.fromEntries(entries);
    return Object.keys(object).every((key, index) => key === entries[index][0]) ? object : new Map(entries);
  }
  return convert(root, 0);
}

/** The node at the end of a path, or the last one on the way that exists. */
export function nearestNode(root: Node, path: readonly (string | number)[]): Node {
  let node = root;
  for (const key of path) {
    const next =
      node.kind === 'object' ? node.fields.get(String(key)) : node.kind === 'list' && node.items[Number(key)];
    if (!next) break;
    node = next;
  }
  return node;
}
