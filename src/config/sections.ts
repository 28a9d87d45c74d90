// The parts of a pipeline file around its steps, whose keys may be spelt like options.
import { spelling } from '../steps/common/options.js';
import { didYouMean, quoteName } from '../types/errors.js';
import { type Node, TextError } from './common/tree.js';

export function hasKey(node: Node, ...names: string[]): boolean {
  return node.kind === 'object' && [...node.fields.keys()].some((key) => names.map(spelling).includes(spelling(key)));
}

export function fieldsOf(node: Node, what: string): ReadonlyMap<string, Node> {
  if (node.kind !== 'object') throw new TextError(node.at, `${what} must be an object.`);
  return node.fields;
}

export function textOf(node: Node, what: string): string {
  if (node.kind !== 'scalar' || node.value === null) throw new TextError(node.at, `${what} must be a string.`);
  return String(node.value);
}

/** An object's fields by their proper names. `other` hears of the rest, which are errors unless it is given. */
export function readSection<const Name extends string>(
  node: Node | undefined,
  what: string,
  names: readonly Name[],
  other = (key: string, { at }: Node): void => {
    throw new TextError(at, `${what} has no ${quoteName(key)}.${didYouMean(key, names)}`);
  },
): Partial<Record<Name, Node>> {
  const section: Partial<Record<Name, Node>> = {};
  for (const [key, value] of node ? fieldsOf(node, what) : []) {
    const name = names.find((each) => spelling(each) === spelling(key));
    if (name === undefined) other(key, value);
    else if (section[name]) throw new TextError(value.at, `${quoteName(name)} is given twice.`);
    else if (value.kind !== 'scalar' || value.value !== null) section[name] = value;
  }
  return section;
}
