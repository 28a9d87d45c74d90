import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, selecting, tables, valueOf } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';
import { transform } from 'flinthead';

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
const ASCII = [..."aabZ7 ,'"];
const WIDE = [...ASCII, ...'éß日😀'];
const characters = (text) => [...text];
const count = (text) => characters(text).length;
const hex = (text, encoding = 'utf8') => Buffer.from(text, encoding).toString('hex');

function substring(text, position, length) {
  const first = position < 0 ? count(text) + position : Math.max(position - 1, 0);
  return characters(text)
    .slice(Math.max(first, 0), Math.max(first + length, 0))
    .join('');
}

function trim(text, unwanted) {
  const kept = characters(text).map((character) => !unwanted.includes(character));
  return kept.includes(true)
    ? characters(text)
        .slice(kept.indexOf(true), kept.lastIndexOf(true) + 1)
        .join('')
    : '';
}

/** Where a needle starts, overlaps included, in UTF-16 units. */
const occurrences = (text, needle) =>
  Array.from({ length: text.length }, (_, index) => index).filter((index) => text.startsWith(needle, index));

function substringIndex(text, delimiter, nth) {
  if (!delimiter || !nth) return '';
  const found = occurrences(text, delimiter).at(nth > 0 ? nth - 1 : nth);
  return found === undefined ? text : nth > 0 ? text.slice(0, found) : text.slice(found + delimiter.length);
}

function locate(text, needle, from) {
  if (from < 1 || !needle) return Number(from >= 1);
  const positions = occurrences(text, needle).map((index) => count(text.slice(0, index)) + 1);
  return positions.find((position) => position >= from) ?? 0;
}

function distance(a, b) {
  let costs = Array.from({ length: count(b) + 1 }, (_, index) => index);
  for (const left of a) {
    const next = [costs[0] + 1];
    characters(b).forEach((right, at) =>
      next.push(Math.min(next[at] + 1, costs[at + 1] + 1, costs[at] + (left !== right))),
    );
    costs = next;
  }
  return costs.at(-1);
}

function split(text, delimiter, limit) {
  const pieces = delimiter || !text ? text.split(delimiter || ',') : characters(text);
  return limit > 0 && pieces.length > limit
    ? [...pieces.slice(0, limit - 1), pieces.slice(limit - 1).join(delimiter)]
    : pieces;
}

const padding = (text, length, pad) => substring(pad.repeat(Math.max(length, 0)), 1, length - count(text));
const translate = (text, from, to) =>
  text.replace(/./gu, (found) =>
    from.includes(found) ? (characters(to)[characters(from).indexOf(found)] ?? '') : found,
  );
const like = (text, pattern) => RegExp(`^${pattern.replaceAll('_', '.').replaceAll('%', '.*')}$`, 'u').test(text);

/** Each expression with its reference, which is not asked about rows where a column that it names is null. */
const REFERENCES = {
  'length(s)': ({ s }) => count(s),
  'bit_length(s)': ({ s }) => 8 * Buffer.byteLength(s),
  'upper(s)': ({ s }) => s.toUpperCase(),
  'lower(s)': ({ s }) => s.toLowerCase(),
  'initcap(s)': ({ s }) =>
    s.toLowerCase().replace(/(?<=^| )[^ ]/gu, (first) => (first === 'ß' ? 'Ss' : first.toUpperCase())),
  'reverse(s)': ({ s }) => characters(s).reverse().join(''),
  'ascii(s)': ({ s }) => s.codePointAt(0) ?? 0,
  'chr(i * 7)': ({ i }) => (i < 0 ? '' : String.fromCharCode((i * 7) % 256)),
  'substring(s, i, 17)': ({ s, i }) => substring(s, i, 17),
  'substring(s, -20, i)': ({ s, i }) => substring(s, -20, i),
  'right(s, i)': ({ s, i }) => substring(s, -i, i),
  'trim(s)': ({ s }) => trim(s, ' '),
  'btrim(s, t)': ({ s, t }) => trim(s, t),
  'overlay(s, t, 3, i)': ({ s, t, i }) => substring(s, 1, 2) + t + substring(s, 3 + (i < 0 ? count(t) : i), 99),
  'lpad(s, i, t)': ({ s, t, i }) => padding(s, i, t) + substring(s, 1, i),
  'rpad(s, i, t)': ({ s, t, i }) => substring(s, 1, i) + padding(s, i, t),
  'repeat(t, i)': ({ t, i }) => t.repeat(Math.max(i, 0)),
  'concat(s, t, s)': ({ s, t }) => s + t + s,
  'contains(s, t)': ({ s, t }) => s.includes(t),
  'startswith(s, t)': ({ s, t }) => s.startsWith(t),
  'endswith(s, t)': ({ s, t }) => s.endsWith(t),
  'locate(t, s, 4)': ({ s, t }) => locate(s, t, 4),
  'find_in_set(t, s)': ({ s, t }) => s.split(',').indexOf(t) + 1,
  "replace(s, t, '<->')": ({ s, t }) => (t ? s.replaceAll(t, '<->') : s),
  'split(s, t, i)': ({ s, t, i }) => split(s, t, i),
  'split_part(s, t, 2)': ({ s, t }) => (t && s.split(t)[1]) || '',
  'split_part(s, t, -2)': ({ s, t }) => (t && s.split(t).at(-2)) || '',
  'substring_index(s, t, i % 4)': ({ s, t, i }) => substringIndex(s, t, i % 4),
  "translate(s, t, '😀')": ({ s, t }) => translate(s, t, '😀'),
  "translate(s, 'aéa,', '日-')": ({ s }) => translate(s, 'aéa,', '日-'),
  "mask(s, 'é', 'x', NULL, '*')": ({ s }) =>
    s.replace(/\D/gu, (c) => (/\p{Lu}/u.test(c) ? 'é' : /\p{Ll}/u.test(c) ? 'x' : '*')),
  'quote(s)': ({ s }) => `'${s.replaceAll("'", "\\'")}'`,
  'levenshtein(s, reverse(s) || t, i)': ({ s, t, i }) =>
    [distance(s, characters(s).reverse().join('') + t)].find((edits) => edits <= i) ?? -1,
  "encode(s, 'utf-16le')": ({ s }) => hex(s, 'utf16le'),
  "decode(encode(s, 'utf-16'), 'utf-16')": ({ s }) => s,
  "decode(encode(s, 'utf-32'), 'utf-32')": ({ s }) => s,
  'url_encode(s)': ({ s }) => new URLSearchParams({ s }).toString().slice(2),
  'url_decode(url_encode(s))': ({ s }) => s,
  "parse_url('http://h/?a=1&k=' || url_encode(s) || '#f', 'QUERY', 'k')": ({ s }) =>
    new URLSearchParams({ s }).toString().slice(2),
  "regexp_replace(s, '[^a-z]', '')": ({ s }) => s.replace(/[^a-z]/gu, ''),
  "regexp_replace(s, '[^a-z]+', '--')": ({ s }) => s.replace(/[^a-z]+/gu, '--'),
  "regexp_replace(s, '[a,]', '--')": ({ s }) => s.replace(/[a,]/gu, '--'),
  ...Object.fromEntries(
    ['a%', '%a', '%ab%', '%', '_%a_b%', 'a'].map((pattern) => [`s LIKE '${pattern}'`, ({ s }) => like(s, pattern)]),
  ),
};

describe('against plain references', () => {
  test.each([
    ['ASCII', ASCII],
    ['any', WIDE],
  ])('%s text', (_, pieces) => {
    const columns = [textOf(pieces, 40), textOf(pieces, 2), fc.integer({ min: -20, max: 40 })].map(nullable);
    const expressions = Object.keys(REFERENCES);
    const step = selecting(
      "concat_ws(t, s, split(t, ''), s) AS joined",
      ...expressions.map((expression, index) => `${expression} AS c${index}`),
    );
    const check = async ({ rows, input }) => {
      const results = rowsOf(await transform(input, [step]));
      const joined = ([s, t]) =>
        t === null ? null : [s, ...split(t, '', 0), s].filter((part) => part !== null).join(t);
      expect(results.map(([value]) => value)).toEqual(rows.map(joined));
      expressions.forEach((expression, index) => {
        const names = expression.match(/\b[sti]\b/g);
        const wanted = rows
          .map(([s, t, i]) => ({ s, t, i }))
          .map((row) => (names.some((name) => row[name] === null) ? null : REFERENCES[expression](row)));
        expect(
          results.map((row) => row[index + 1]),
          expression,
        ).toEqual(wanted);
      });
    };
    return forAll(tables('s string, t string, i int', ...columns), check, 8);
  });

  test('any bytes are judged and mended as the Unicode standard says', () => {
    const bytes = textOf(
      ['61', '61626364', 'c3a9', 'c3', '80', 'a0', 'e0', 'e282', 'ed', 'f0', 'f09f9880', 'f4', '90', 'ff'],
      9,
    );
    const mended = (value) => hex(Buffer.from(value, 'hex').toString());
    const check = async ({ rows, input }) => {
      const step = selecting('is_valid_utf8(y)', 'binary(make_valid_utf8(y))', 'reverse(y)');
      expect(rowsOf(await transform(input, [step]))).toEqual(
        rows.map(([y]) => [mended(y) === y, mended(y), Buffer.from(y, 'hex').reverse().toString('hex')]),
      );
    };
    return forAll(tables('y binary', bytes), check, 15);
  });

  test('exactly one check digit passes luhn_check', () =>
    forAll(
      textOf([...'0123456789'], 20),
      async (digits) => {
        const doubled = [...digits].reverse().map((digit, index) => (index % 2 ? +digit : '0246813579'[digit]));
        const right = (10 - (doubled.reduce((sum, digit) => sum + Number(digit), 0) % 10)) % 10;
        const rows = Array.from({ length: 10 }, (_, last) => [digits + last]);
        expect(await evaluate(table('s string', rows), 'luhn_check(s)')).toEqual(rows.map((_, last) => last === right));
      },
      10,
    ));
});

test.each([
  ["concat_ws(' ', soundex('Ashcraft'), soundex('tymczak'), soundex('A'), soundex('éa'))", 'A261 T522 A000 éa'],
  ["luhn_check('١٨')", true],
  ["overlay('ab', 'x', 2147483647, 9) || overlay('ab', 'x', -2147483648, 0)", 'abxxab'],
  ["locate('a', NULL, NULL)", 0],
  ["instr('aaaa', 'aa', -1, 2)", 2],
  ["elt(1, 'a', split_part('a', ',', 0 * one))", 'a'],
  ["split_part(if(one = 1, NULL, 'a'), ',', 0)", null],
  ["parse_url('http://u@[::1]:80/', 'HOST')", '[::1]'],
  ["parse_url('http://under_score/', 'HOST')", null],
  [
    "str_to_map('a:1,b')",
    [
      ['a', '1'],
      ['b', null],
    ],
  ],
  ["'<${unset}>' || '$' '{kept}'", '<>${kept}'],
])('%s', async (expression, wanted) => expect(await valueOf(expression)).toEqual(wanted));

test.each([
  ["split_part('a,b', ',', 0)", 'INVALID_INDEX_OF_ZERO', 'a,b'],
  ["encode('é', 'us-ascii')", 'MALFORMED_CHARACTER_CODING', 'é'],
  ["decode(x'61', 'utf8')", 'INVALID_PARAMETER_VALUE', 'utf8'],
  ["str_to_map('a:1,a:2')", 'DUPLICATED_MAP_KEY', "'a'"],
  ["url_decode('5%')", 'CANNOT_DECODE_URL', '5%'],
  ["mask('a', 'xy')", 'DATATYPE_MISMATCH', 'one character'],
  ["levenshtein(space(60000), repeat('a', 60000))", 'LIMIT_EXCEEDED', 'threshold'],
  ["'${env:HOME}'", 'UNSUPPORTED_FEATURE', 'env:HOME'],
])('%s fails', async (expression, code, words) => {
  expect(await failureOf(valueOf(expression))).toMatchObject({ code, message: expect.stringContaining(words) });
});

test('a text too large for a column is refused', async () => {
  expect((await failureOf(valueOf("repeat('abc', 2000000000)"))).message).toContain('2 GiB');
});

test('a broken LIKE pattern fails before any row is read', async () => {
  expect((await failureOf(evaluate(table('s string', []), "s LIKE r'a\\b'"))).code).toBe('INVALID_FORMAT');
});
