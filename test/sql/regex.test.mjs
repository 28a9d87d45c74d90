import fc from 'fast-check';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, selecting, tables } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const texts = (...values) =>
  table(
    's string',
    values.map((value) => [value]),
  );

async function replaced(text, pattern, replacement = '<$0>') {
  const step = { type: 'ReplaceStringInColumnValue', columnName: 's', pattern, replacement };
  return rowsOf(await transform(texts(text), [step]))[0][0];
}

/** Patterns that JavaScript reads as Java does: nothing that may be empty is repeated, and no group captures. */
const { pattern: sharedPatterns } = fc.letrec((tie) => {
  const quantifier = fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,3}', '{0,2}?');
  const single = fc.constantFrom('a', 'b', 'é', '😀', '.', '[ab]', '[^a]', '\\w', '\\s', '\\p{L}');
  const joined = (...parts) => fc.tuple(...parts).map((items) => items.join(''));
  const group = (opening, body) => body.map((inner) => `(?${opening}${inner})`);
  const atom = fc.oneof({ maxDepth: 1 }, single, group(':', tie('pattern')));
  const look = fc.oneof(
    fc.constantFrom('', '', '^', '$'),
    ...['=', '!', '<='].map((opening) => group(opening, fc.constantFrom('a', 'b '))),
  );
  const sequence = joined(atom, quantifier, single, look);
  return { pattern: fc.oneof(sequence, joined(sequence, fc.constant('|'), sequence)) };
});

test("agrees with JavaScript's RegExp where the two dialects do", () => {
  const text = fc.array(fc.constantFrom(...'aaabb é😀'), { maxLength: 36, size: 'max' }).map((parts) => parts.join(''));
  return forAll(fc.tuple(sharedPatterns, tables('s string', nullable(text))), async ([source, { rows, input }]) => {
    const [regex, p] = [RegExp(source, 'gu'), `r'${source}'`];
    const step = selecting(
      `s RLIKE ${p} AS found`,
      `regexp_count(s, ${p}) AS matches`,
      `regexp_instr(s, ${p}) AS place`,
      `regexp_substr(s, ${p}) AS first`,
      `regexp_extract_all(s, ${p}, 0) AS every`,
      `regexp_replace(s, ${p}, '<$0>') AS replaced`,
      `split(s, ${p}) AS pieces`,
    );
    const reference = (s) => {
      const [all, index] = [[...(s.match(regex) ?? [])], s.search(regex)];
      const place = index < 0 ? 0 : [...s.slice(0, index)].length + 1;
      return [index >= 0, all.length, place, all[0] ?? null, all, s.replace(regex, '<$&>'), s.split(regex)];
    };
    expect(rowsOf(await transform(input, [step]))).toEqual(
      rows.map(([s]) => (s === null ? Array(7).fill(null) : reference(s))),
    );
  });
});

test.each([
  ['a*', 'baac', '<>b<aa><>c<>'],
  ['a*+a|(?>b|bc)d', 'aa bcd bd', 'aa bcd <bd>'],
  ['[a-z&&[^aeiou]]+', 'strength', '<str>e<ngth>'],
  ['[]a]|[^]a-y]', ']abz', '<]><a>b<z>'],
  ['\\Q1.*\\E+', '1.** 1x', '<1.**> 1x'],
  ['(?i)é|k', 'ÉéK', 'É<é><K>'],
  ['(?iu)é|k', 'É\u212a', '<É><\u212a>'],
  ['(a(?i)b)c', 'aBc aBC', '<aBc> aBC'],
  ['(?x) a \\  b # note', 'a b', '<a b>'],
  ['\\w+|(?U)\\d', 'é1 ٣', 'é<1> <٣>'],
  ['$', 'a\r\n', 'a<>\r\n<>'],
  ['(?m)^', 'a\r\nb\n', '<>a\r\n<>b\n'],
  ['\\b', 'é\u0301 a', '<>é\u0301<> <>a<>'],
  ['\\Ga', 'aaba', '<a><a>ba'],
  ['(?<x>.)\\k<x>|(?i)(b)\\2', 'aa bB', '<aa> <bB>'],
  ['(a)?\\1b', 'b', 'b'],
  ['(a|)*b', 'aab', '<aab>'],
  ['(?<=a+)b|(?<!é{1,2})c', 'aab éc c', 'aa<b> éc <c>'],
  ['(?<=\\p{So})a|(?<=.)b', '😀a ©a 😀b', '😀a ©<a> 😀<b>'],
  ['\\p{InCombiningDiacriticalMarks}|\\p{IsGreek}', 'e\u0301λ', 'e<\u0301><λ>'],
  ['\\uD83D\\uDE00|\\x{e9}|\\0101', '😀éA', '<😀><é><A>'],
])('%s is read as Java reads it', async (pattern, text, wanted) => expect(await replaced(text, pattern)).toBe(wanted));

test("replacements follow Java's rules, and fail only where something matches", async () => {
  expect(await replaced('ab', '(?<first>a)(x)?', '${first}$2$11\\$\\\\')).toBe('aa1$\\b');
  expect(await replaced('b', 'a', '$1')).toBe('b');
  for (const broken of ['$1', '$', '${no}', '\\'])
    expect((await failureOf(replaced('a', 'a', broken))).code).toBe('INVALID_REGEXP_REPLACE');
});

test('patterns may differ by row, and a broken one beside a null is not read', async () => {
  const input = table('s string, p string', [
    ['ab', '(a)'],
    [null, '('],
    ['ab', '(.)$'],
    ['ab', null],
    ['ca', '(a)'],
  ]);
  expect(await evaluate(input, 'regexp_extract(s, p)')).toEqual(['a', null, 'b', null, 'a']);
});

test('a character is never cut in two', async () => {
  expect(await replaced('a😀 ', '\\s*', '')).toBe('a😀');
  expect(await failureOf(replaced('a😀', 'a*', '-'))).toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringContaining('a😀'),
  });
});

test('long rows and nested repetitions finish', async () => {
  const input = texts(`${'ab'.repeat(100_000)}!`);
  expect(await evaluate(input, "s RLIKE '^(a|b)*!$' AND s NOT RLIKE '[ab]+x'")).toEqual([true]);
  expect(await evaluate(texts(`${'a'.repeat(200)}!`), "s RLIKE '^(a+)+$'")).toEqual([false]);
});

test('runaway backtracking is an error', async () => {
  expect((await failureOf(replaced('a'.repeat(60), '(a*)*\\1b'))).code).toBe('LIMIT_EXCEEDED');
});

test.each([
  ...['(', 'a)', '[a', '*', 'a{2,1}', 'a{', '[b-a]', '\\y', '\\p{Nope}', '(?<=(a|bc)*)'].map((p) => [
    p,
    'INVALID_PARAMETER_VALUE',
  ]),
  ...['\\X', '\\N{DIGIT ONE}', '(?c)a', '\\p{InOgham}'].map((p) => [p, 'UNSUPPORTED_FEATURE']),
])('%s fails before any row is read', async (pattern, code) => {
  const failure = await failureOf(evaluate(texts(), `s RLIKE r'${pattern}'`));
  expect(failure).toMatchObject({ code, message: expect.stringContaining(`'${pattern}'`) });
});

test('deep nesting is refused', async () => {
  for (const opening of '([')
    expect((await failureOf(replaced('a', opening.repeat(50_000)))).code).toBe('LIMIT_EXCEEDED');
});
