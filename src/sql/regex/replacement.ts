// Java's replacement text: `$1`, `${name}`, and a backslash before any character that is meant as itself.
import type { Pattern } from './syntax.js';

/** As in assembly/regex/uses.ts. */
const GROUP = 0xff;
const BROKEN = 0xfe;
const encoder = new TextEncoder();

export type Groups = Pick<Pattern, 'groups' | 'names'>;

/** Text and the numbers of groups. Undefined if the replacement is broken, which matters only where something matches. */
export function parseReplacement(replacement: string, { groups, names }: Groups): (string | number)[] | undefined {
  const parts: (string | number)[] = [];
  for (const match of replacement.matchAll(/([^\\$]+)|\\(.)|\$(\d+)|\$\{([a-zA-Z\d]+)\}|./gsu)) {
    const [, plain, escaped, digits, name] = match as (string | undefined)[];
    if (digits) {
      // Further digits belong to the number only while there is such a group.
      let used = 1;
      while (used < digits.length && Number(digits.slice(0, used + 1)) <= groups) used++;
      if (Number(digits[0]) > groups) return undefined;
      parts.push(Number(digits.slice(0, used)), digits.slice(used));
    } else {
      const part = plain ?? escaped ?? names.get(name ?? '');
      if (part === undefined) return undefined;
      parts.push(part);
    }
  }
  return parts;
}

export function encodeReplacement(replacement: string, groups: Groups): Uint8Array {
  const bytes = parseReplacement(replacement, groups)?.flatMap((part) =>
    typeof part === 'string' ? [...encoder.encode(part)] : [GROUP, part & 0xff, part >> 8],
  );
  return Uint8Array.from(bytes ?? [BROKEN]);
}
