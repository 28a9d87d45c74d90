// The classes that Java's patterns know by name, and what ignoring case adds to a class.
import {
  type CharacterSet,
  codeOf,
  complement,
  EVERYTHING,
  intersection,
  listed,
  range,
  unicodeClass,
  union,
} from './character-set.js';

const CASED = '\\p{Lowercase}\\p{Uppercase}\\p{Lt}';
const UNSEEN = '\\p{Cc}\\p{Cs}\\p{Cn}';

/** Each POSIX class in ASCII, and as a JavaScript class under `(?U)`. */
const POSIX = new Map([
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['Punct', ['!-/:-@[-`{-~', '\\p{P}']],
  ['Graph', ['!-~', `^\\p{Z}${UNSEEN}`]],
  ['Print', [' -~', `^\\p{Zl}\\p{Zp}${UNSEEN}`]],
  ['Blank', [' \t', '\\p{Zs}\\t']],
  ['Cntrl', ['\0-\x1f\x7f', '\\p{Cc}']],
  ['XDigit', ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}']],
  ['Space', [' \t-\r', '\\p{White_Space}']],
]);

const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const SHORTHANDS = new Map([
  ['d', ['0-9', '\\p{Nd}']],
  ['s', [' \t-\r', '\\p{White_Space}']],
  ['w', ['a-zA-Z0-9_', WORD]],
  ['h', [' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000']],
  ['v', ['\n-\r\x85\u2028\u2029']],
]);

/** What may follow `Is`, in upper case and without underscores. */
const BINARY_PROPERTIES = new Map([
  ...[...POSIX].map(([name, [, unicode]]) => [name.toUpperCase(), unicode] as const),
  ...['Alphabetic', 'Assigned', 'Ideographic', 'Join_Control', 'Letter', 'Lowercase', 'Uppercase', 'White_Space']
    .concat('Noncharacter_Code_Point')
    .map((name) => [name.toUpperCase().replaceAll('_', ''), `\\p{${name}}`] as const),
  ['CONTROL', '\\p{Cc}'],
  ['HEXDIGIT', '\\p{Nd}\\p{Hex_Digit}'],
  ['PUNCTUATION', '\\p{P}'],
  ['TITLECASE', '\\p{Lt}'],
  ['WORD', WORD],
]);

const OTHER_CLASSES = new Map([
  ['ASCII', '\\0-\\x7f'],
  ['L1', '\\0-\\xff'],
  ['LD', '\\p{L}\\p{Nd}'],
  ['javaLowerCase', '\\p{Lowercase}'],
  ['javaUpperCase', '\\p{Uppercase}'],
  ['javaTitleCase', '\\p{Lt}'],
  ['javaAlphabetic', '\\p{Alphabetic}'],
  ['javaIdeographic', '\\p{Ideographic}'],
  ['javaDigit', '\\p{Nd}'],
  ['javaDefined', '\\p{Assigned}'],
  ['javaLetter', '\\p{L}'],
  ['javaLetterOrDigit', '\\p{L}\\p{Nd}'],
  ['javaSpaceChar', '\\p{Z}'],
  ['javaISOControl', '\\p{Cc}'],
  ['javaMirrored', '\\p{Bidi_Mirrored}'],
  ['javaWhitespace', '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000'],
]);

/** JavaScript knows no blocks, so only those in common use are here. */
const BLOCKS = new Map([
  ['BASICLATIN', range(0, 0x7f)],
  ['LATIN1SUPPLEMENT', range(0x80, 0xff)],
  ['LATINEXTENDEDA', range(0x100, 0x17f)],
  ['LATINEXTENDEDB', range(0x180, 0x24f)],
  ['COMBININGDIACRITICALMARKS', range(0x300, 0x36f)],
  ['GREEK', range(0x370, 0x3ff)],
  ['CYRILLIC', range(0x400, 0x4ff)],
  ['HEBREW', range(0x590, 0x5ff)],
  ['ARABIC', range(0x600, 0x6ff)],
  ['DEVANAGARI', range(0x900, 0x97f)],
  ['THAI', range(0xe00, 0xe7f)],
  ['GENERALPUNCTUATION', range(0x2000, 0x206f)],
  ['HIRAGANA', range(0x3040, 0x309f)],
  ['KATAKANA', range(0x30a0, 0x30ff)],
  ['CJKUNIFIEDIDEOGRAPHS', range(0x4e00, 0x9fff)],
  ['HANGULSYLLABLES', range(0xac00, 0xd7af)],
  ['EMOTICONS', range(0x1f600, 0x1f64f)],
]);

/** The class of `\d`, `\W` and their like, if the letter names one. */
export function shorthand(letter: string, isUnicode: boolean): CharacterSet | undefined {
  const forms = SHORTHANDS.get(letter.toLowerCase());
  if (!forms) return undefined;
  const set = isUnicode && forms.length > 1 ? unicodeClass(forms[1]) : listed(forms[0]);
  return SHORTHANDS.has(letter) ? set : complement(set);
}

function classOf(contents: string | undefined, ignoresCase: boolean): CharacterSet | undefined {
  if (contents === undefined) return undefined;
  return unicodeClass(ignoresCase && /^\\p{(Lowercase|Uppercase|Lt)}$/.test(contents) ? CASED : contents);
}

function category(name: string, ignoresCase: boolean): CharacterSet | undefined {
  if (/^(L[ultmoC]?|M[nce]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?)$/.test(name))
    return unicodeClass(`\\p{${ignoresCase && /L[ult]/.test(name) ? 'LC' : name}}`);
  const ascii = POSIX.get(name)?.[0];
  if (ascii) return ignoresCase ? withOtherCases(listed(ascii), false) : listed(ascii);
  return name === 'all' ? EVERYTHING : classOf(OTHER_CLASSES.get(name), ignoresCase);
}

function script(name: string): CharacterSet | undefined {
  const spelt = name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  try {
    return /^\w+$/.test(name) ? unicodeClass(`\\p{Script=${spelt}}`) : undefined;
  } catch {
    return undefined;
  }
}

/** The class of `\p{name}`. 'unsupported' is one that Java may know. */
export function property(
  name: string,
  isUnicode: boolean,
  ignoresCase: boolean,
): CharacterSet | 'unsupported' | undefined {
  const [, prefix = '', rest] = /^(In|Is|[^=]*=)?(.*)$/s.exec(name) as string[];
  if (/^(in|blk=|block=)$/i.test(prefix)) return BLOCKS.get(rest.toUpperCase().replace(/[ _-]/g, '')) ?? 'unsupported';
  if (/^(sc|script)=$/i.test(prefix)) return script(rest);
  if (/^(gc|general_category)=$/i.test(prefix)) return category(rest, ignoresCase);
  if (/^java\w*Identifier/.test(rest)) return 'unsupported';
  if (prefix === 'Is') {
    const binary = BINARY_PROPERTIES.get(rest.toUpperCase().replaceAll('_', ''));
    return classOf(binary, ignoresCase) ?? category(rest, ignoresCase) ?? script(rest);
  }
  const posix = isUnicode ? [...POSIX].find(([key]) => key.toUpperCase() === name.toUpperCase()) : undefined;
  return classOf(posix?.[1][1], ignoresCase) ?? category(name, ignoresCase);
}

/** Java maps one character to one, and leaves those that would become several. */
function simpleCase(code: number, change: (character: string) => string): number {
  const [changed, more] = change(String.fromCodePoint(code));
  return more && code !== codeOf('İ') ? code : codeOf(changed);
}

const upperOf = (code: number): number => simpleCase(code, (character) => character.toUpperCase());
export const foldCase = (code: number): number => simpleCase(upperOf(code), (character) => character.toLowerCase());

/** For each character, those that have it as their upper or their folded case. */
let caseSources: Map<number, number[]> | undefined;

function findCaseSources(): Map<number, number[]> {
  const sources = new Map<number, number[]>();
  const cased = unicodeClass('\\p{Changes_When_Casemapped}');
  for (let index = 0; index < cased.length; index += 2) {
    for (let code = cased[index]; code < cased[index + 1]; code++) {
      for (const target of [upperOf(code), foldCase(code)]) sources.set(target, [...(sources.get(target) ?? []), code]);
    }
  }
  return sources;
}

export function withOtherCases(set: CharacterSet, isUnicode: boolean): CharacterSet {
  if (!isUnicode) {
    const shifted = (letters: string, by: number): CharacterSet =>
      intersection(set, listed(letters)).map((edge) => edge + by);
    return union([set, shifted('a-z', -32), shifted('A-Z', 32)]);
  }
  const sources = (caseSources ??= findCaseSources());
  const added: CharacterSet[] = [set];
  for (let index = 0; index < set.length; index += 2) {
    const [from, to] = [set[index], set[index + 1]];
    for (const target of to - from === 1 ? [from] : sources.keys()) {
      if (target >= from && target < to) added.push(...(sources.get(target) ?? []).map((code) => range(code)));
    }
  }
  return union(added);
}
