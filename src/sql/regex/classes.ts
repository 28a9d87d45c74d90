// The parts of a pattern that stand for one character: escapes and bracketed classes.
import { type CharacterSet, codeOf, complement, intersection, range, union } from './character-set.js';
import { foldCase, property, shorthand, withOtherCases } from './properties.js';
import type { Reader } from './reader.js';

const CONTROLS: Record<string, number | undefined> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const VERTICAL_TAB = 11;

function readNumber(reader: Reader, form: RegExp, radix: number, what: string): number {
  const code = parseInt(reader.match(form)?.[0].replace('{', '') ?? '', radix);
  if (!(code <= 0x10ffff)) throw reader.broken(`${what} escape is malformed`);
  return code;
}

function readUnicodeEscape(reader: Reader): number {
  const unit = readNumber(reader, /[\da-f]{4}/iy, 16, 'a \\u');
  const low = unit >= 0xd800 && unit < 0xdc00 && reader.match(/\\u([dD][c-fC-F][\da-fA-F]{2})/y);
  return low ? codeOf(String.fromCharCode(unit, parseInt(low[1], 16))) : unit;
}

function readProperty(reader: Reader): CharacterSet {
  const name = reader.peek() === '{' ? reader.match(/{([^}]+)}/y)?.[1] : reader.next();
  if (!name) throw reader.broken('\\p lacks a name in braces');
  const set = property(name, reader.has('U'), reader.has('i'));
  if (set === 'unsupported') throw reader.refused(`The class \\p{${name.slice(0, 60)}}`);
  if (!set) throw reader.broken('no class has this name');
  return set;
}

/** What follows a backslash: one code point, or a class. */
export function readEscape(reader: Reader): number | CharacterSet {
  const letter = reader.nextRaw();
  if (letter === '' || (letter === 'c' && reader.peek() === '')) throw reader.broken('an escape is unfinished');
  if (!/[a-zA-Z\d]/.test(letter)) return codeOf(letter);
  if (letter === '0') return readNumber(reader, /[0-3][0-7]{2}|[0-7]{1,2}/y, 8, 'an octal');
  if (letter === 'x') return readNumber(reader, /[\da-f]{2}|{[\da-f]+}/iy, 16, 'a \\x');
  if (letter === 'u') return readUnicodeEscape(reader);
  if (letter === 'c') return codeOf(reader.next()) ^ 64;
  if (letter === 'p') return readProperty(reader);
  if (letter === 'P') return complement(readProperty(reader));
  if (letter === 'N' && reader.peek() === '{') throw reader.refused('A character by name, \\N{…},');
  const known = CONTROLS[letter] ?? shorthand(letter, reader.has('U'));
  if (known === undefined) throw reader.broken(`\\${letter} means nothing here`);
  return known;
}

/** One character, with its other cases where the flags ask for them. */
export function singleCharacter(reader: Reader, code: number): CharacterSet {
  if (!reader.has('i')) return range(code);
  return withOtherCases(range(reader.has('u') ? foldCase(code) : code), reader.has('u'));
}

function readMember(reader: Reader, endsRange: boolean): number | CharacterSet {
  const character = reader.next();
  if (character === '') throw reader.broken('a [ is never closed');
  if (character !== '\\') return codeOf(character);
  return reader.match(endsRange ? /v/y : /v(?=-)/y) ? VERTICAL_TAB : readEscape(reader);
}

function readItem(reader: Reader): CharacterSet {
  if (reader.take('[')) return readClass(reader);
  const first = readMember(reader, false);
  if (typeof first !== 'number') return first;
  if (reader.peek() !== '-' || !reader.match(/-(?![[\]])/y)) return singleCharacter(reader, first);
  const last = readMember(reader, true);
  if (typeof last !== 'number' || last < first) throw reader.broken('a range ends before it starts');
  return reader.has('i') ? withOtherCases(range(first, last), reader.has('u')) : range(first, last);
}

/** What follows a `[`. A `]` that comes first is itself, and `^` negates all the rest. */
export function readClass(reader: Reader): CharacterSet {
  return reader.nested(() => {
    const isNegated = reader.match(/\^/y) !== null;
    const operands: CharacterSet[][] = [[]];
    while ((operands.length === 1 && operands[0].length === 0) || !reader.take(']')) {
      if (!reader.take('&&')) operands[operands.length - 1].push(readItem(reader));
      else if (/[&\]]/.test(reader.peek())) throw reader.refused('An && with no class after it');
      else operands.push([]);
    }
    const set = operands
      .filter((items) => items.length)
      .map(union)
      .reduce(intersection);
    return isNegated ? complement(set) : set;
  });
}
