// What can be known of a pattern's matches without running it.
import { Anchor } from '../../../assembly/regex/kinds.js';
import { type CharacterSet, coarsened, onlyMember, union } from './character-set.js';
import { LINE_BREAK, type Node, UNBOUNDED } from './syntax.js';

/** The characters that something must start with, or undefined if it may succeed on any, or on none. */
export type Guard = CharacterSet | undefined;

/** A guard may allow too much, and a long pattern's guards must not grow with it. */
const MAX_GUARD_EDGES = 256;

export function* partsOf(root: Node, entersLooks = true): Generator<Node> {
  const waiting = [root];
  for (const node of waiting) {
    yield node;
    if ('parts' in node) for (const part of node.parts) waiting.push(part);
    else if ('body' in node && (entersLooks || node.kind !== 'look')) waiting.push(node.body);
  }
}

/** Whether Java takes it to have only one way to match. */
export function isFixed(node: Node): boolean {
  return [...partsOf(node, false)].every((part) =>
    part.kind === 'repeat' ? part.fewest === part.most : part.kind !== 'choice' || part === LINE_BREAK,
  );
}

const groupHolders = new WeakMap<Node, boolean>();

export function hasGroup(node: Node): boolean {
  const inner = 'parts' in node ? node.parts : 'body' in node ? [node.body] : [];
  const answer = groupHolders.get(node) ?? (node.kind === 'group' || inner.some(hasGroup));
  groupHolders.set(node, answer);
  return answer;
}

/** In Java, groups set in here stay set after a failed attempt, so no attempt that reaches it may be skipped. */
export function leavesGroups(node: Node): boolean {
  const isAtomic =
    node.kind === 'look' || node.kind === 'atomic' || (node.kind === 'repeat' && node.mode === 'possessive');
  return isAtomic && hasGroup(node);
}

/** The fewest and the most characters that it takes. */
export function lengthRange(node: Node): readonly [number, number] {
  const capped = (count: number): number => Math.min(count, UNBOUNDED);
  switch (node.kind) {
    case 'character':
      return [1, 1];
    case 'sequence':
      return node.parts.map(lengthRange).reduce((a, b) => [capped(a[0] + b[0]), capped(a[1] + b[1])], [0, 0]);
    case 'choice':
      return node.parts.map(lengthRange).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case 'group':
    case 'atomic':
      return lengthRange(node.body);
    case 'repeat': {
      const [fewest, most] = lengthRange(node.body);
      return [capped(fewest * node.fewest), capped(most * node.most)];
    }
    default:
      return [0, node.kind === 'reference' ? UNBOUNDED : 0];
  }
}

export function eitherGuard(guards: readonly Guard[]): Guard {
  if (!guards.every((guard) => guard !== undefined)) return undefined;
  const either = union(guards);
  return either.length > MAX_GUARD_EDGES ? coarsened(either) : either;
}

/** The guard of a node together with what follows it. */
export function guardOf(node: Node, following: Guard): Guard {
  const after = leavesGroups(node) ? undefined : following;
  switch (node.kind) {
    case 'character':
      return node.set;
    case 'sequence':
      return node.parts.reduceRight((guard, part) => guardOf(part, guard), after);
    case 'choice':
      return eitherGuard(node.parts.map((part) => guardOf(part, after)));
    case 'group':
    case 'atomic':
      return guardOf(node.body, after);
    case 'repeat':
      return eitherGuard([guardOf(node.body, after), node.fewest ? [] : after]);
    default:
      return node.kind === 'reference' ? undefined : after;
  }
}

/** What every match starts with. */
export function openingOf(node: Node): Node {
  if (node.kind === 'group') return openingOf(node.body);
  return node.kind === 'sequence' && node.parts.length ? openingOf(node.parts[0]) : node;
}

export function isAnchored(node: Node): boolean {
  const opening = openingOf(node);
  if (opening.kind === 'choice') return opening.parts.every(isAnchored);
  return opening.kind === 'anchor' && opening.anchor === Anchor.Start;
}

/** The one text that a node matches, if it is plain characters. UTF-8 has no surrogates, so those are not plain. */
export function literalOf(node: Node): string | undefined {
  if (node.kind === 'sequence') {
    const parts = node.parts.map(literalOf);
    return parts.includes(undefined) ? undefined : parts.join('');
  }
  const code = node.kind === 'character' ? onlyMember(node.set) : undefined;
  return code === undefined || (code >= 0xd800 && code < 0xe000) ? undefined : String.fromCodePoint(code);
}
