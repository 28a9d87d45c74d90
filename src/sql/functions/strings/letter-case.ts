// Unicode's full case mappings, as Spark takes them from ICU and JavaScript does too.
import { LetterCase } from '../../../../assembly/text/kinds.js';
import { claimForever } from '../../../memory/arena.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { bytesAt } from '../../../memory/pages.js';
import { gather } from '../../../columns/select.js';
import { finishDeferred, toValues } from '../../../columns/values.js';
import { STRING } from '../../../types/data-type.js';
import { type ScalarFunction, simple, type SqlFunction } from '../../signatures/function.js';

const ENTRY_SIZE = 8;
const IRREGULAR = 0xff;
/** The parts of the basic plane that have letters with case. */
const CASED_RANGES = [
  [0x80, 0x5a0],
  [0x10a0, 0x1400],
  [0x1c80, 0x2e00],
  [0xa640, 0xac00],
  [0xfb00, 0xfb20],
  [0xff20, 0xff60],
];
const SURROGATES = [0xd800, 0xe000];

/** JavaScript has no title case; it differs from upper case only for these kinds of letter. */
function titleOf(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (/[\u01c4-\u01cc]/.test(character)) return String.fromCharCode(code - ((code - 0x1c4) % 3) + 1);
  if (/[\u01f1-\u01f3]/.test(character)) return '\u01f2';
  if (/[\u1f80-\u1faf]/.test(character)) return String.fromCharCode(code | 8);
  if (/[\u1fb3\u1fc3\u1ff3]/.test(character)) return String.fromCharCode(code + 9);
  if (/[\p{Lt}\u10d0-\u10ff]/u.test(character)) return character;
  const [first, ...rest] = character.toUpperCase();
  if (code === 0x149) return first + rest.join('');
  return first + rest.join('').replace('\u0399', '\u0345').toLowerCase();
}

function initcap(text: string): string {
  // Lower case comes first, since a final sigma depends on the letters before it.
  return text
    .split(' ')
    .map((word) => {
      const [first = ''] = word;
      return first && titleOf(first) + word.toLowerCase().slice(first.toLowerCase().length);
    })
    .join(' ');
}

const CHANGES = [(text: string): string => text.toLowerCase(), (text: string): string => text.toUpperCase(), initcap];
const tables: (number | undefined)[] = [];

function buildTable(letterCase: LetterCase): number {
  const address = claimForever(0x10000 * ENTRY_SIZE);
  const table = bytesAt(address, 0x10000 * ENTRY_SIZE).fill(0);
  const encoder = new TextEncoder();
  for (const [from, to] of CASED_RANGES) {
    for (let code = from; code < to; code++) {
      const character = String.fromCharCode(code);
      if (character.toLowerCase() === character.toUpperCase()) continue;
      const bytes = encoder.encode(CHANGES[letterCase](character));
      table.set(bytes, code * ENTRY_SIZE);
      table[(code + 1) * ENTRY_SIZE - 1] = bytes.length;
    }
  }
  table.fill(IRREGULAR, SURROGATES[0] * ENTRY_SIZE, SURROGATES[1] * ENTRY_SIZE);
  const sigma = 'Σ'.charCodeAt(0) * ENTRY_SIZE;
  if (letterCase === LetterCase.Lower) table.fill(IRREGULAR, sigma, sigma + ENTRY_SIZE);
  return address;
}

const tableOf = (letterCase: LetterCase): number => (tables[letterCase] ??= buildTable(letterCase));

/** For a column that is not a constant. */
export function changeCase(text: Column, letterCase: LetterCase): Column {
  const isAscii = kernels.isAsciiText(text);
  const [table, titles] = isAscii
    ? [0, 0]
    : [tableOf(letterCase === LetterCase.Upper ? letterCase : LetterCase.Lower), tableOf(letterCase)];
  const swept = isAscii || kernels.isWellFormed(text) ? kernels.sweepCase(text, letterCase, table, titles) : text;
  if (swept.values !== text.values) return swept;
  return finishDeferred(kernels.changeCase(text, letterCase, table, titles), STRING, text, (rows) =>
    (toValues(gather(text, rows), STRING) as string[]).map(CHANGES[letterCase]),
  );
}

function caseFunction(names: readonly string[], letterCase: LetterCase): ScalarFunction {
  return simple({ names, parameters: [STRING], returns: STRING, run: ([text]) => changeCase(text, letterCase) });
}

export const LOWER = caseFunction(['lower', 'lcase'], LetterCase.Lower);

export const LETTER_CASE_FUNCTIONS: readonly SqlFunction[] = [
  LOWER,
  caseFunction(['upper', 'ucase'], LetterCase.Upper),
  caseFunction(['initcap'], LetterCase.Title),
];
