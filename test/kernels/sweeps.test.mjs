// Kernels that sweep over all of a column's bytes must still keep to its rows.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, forAll, nullable, tables } from '../support/run.mjs';
import { table } from '../support/tables.mjs';

const textOf = (characters, maxLength, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength, size: 'max' });
const each = (rows, reference) => rows.map(([value]) => (value === null ? null : reference(value)));

test('a constant is replaced from the left, and never across rows', () =>
  forAll(
    fc.tuple(tables('s string', nullable(textOf('aab', 40))), textOf('aab', 5, 1), textOf('xé', 40)),
    async ([{ input, rows }, search, replacement]) => {
      expect(await evaluate(input, `replace(s, '${search}', '${replacement}')`)).toEqual(
        each(rows, (value) => value.replaceAll(search, replacement)),
      );
    },
    100,
  ));

test.each([15, 16, 17, 55, 56, 57, 64, 65])('a constant of %i bytes is replaced', async (size) => {
  const search = 'a'.repeat(size);
  const rows = Array.from({ length: 2 * size + 3 }, (_, length) => ['a'.repeat(length)]);
  expect(await evaluate(table('s string', rows), `replace(s, '${search}', 'b')`)).toEqual(
    each(rows, (value) => value.replaceAll(search, 'b')),
  );
});

test.each(['ab1 ', 'ab1é日😀'])('a class in %s is masked', (characters) =>
  forAll(
    tables('s string', nullable(textOf(characters, 40))),
    async ({ input, rows }) => {
      for (const members of ['[a0-9]', '[^a]'])
        expect(await evaluate(input, `regexp_replace(s, '${members}', '#')`)).toEqual(
          each(rows, (value) => value.replace(RegExp(members, 'gu'), '#')),
        );
    },
    15,
  ),
);

test('the case of every character of two bytes changes, among others of its block', async () => {
  const initcap = (text) => text.replace(/(?<=^| )./g, (first) => first.toUpperCase());
  for (let first = 0x80; first < 0x800; first += 128) {
    const block = Array.from({ length: 128 }, (_, index) => String.fromCharCode(first + index));
    // One that changes its size would take the whole column off the sweep.
    const steady = block.filter((one) =>
      [one.toUpperCase(), one.toLowerCase()].every((other) => /^[\x80-\u07ff]$/.test(other)),
    );
    const letters = steady.filter((one) => one !== 'Σ');
    const rows = letters.map((one, index) => [`${one}${letters.at(-index)}${'x'.repeat(index % 2)} ${one}${one}`]);
    const input = table('s string', rows);
    expect(await evaluate(input, 'upper(s)')).toEqual(each(rows, (value) => value.toUpperCase()));
    expect(await evaluate(input, 'lower(s)')).toEqual(each(rows, (value) => value.toLowerCase()));
    if (first === 0x400)
      expect(await evaluate(input, 'initcap(s)')).toEqual(each(rows, (value) => initcap(value.toLowerCase())));
  }
});

test.each(['aZ éÖ', 'жЖ ёa', 'жЖяЯёЁґé日', 'αΩωάΆΐς ', '日本語あ éＡａ', 'aßȺⱥ한😀Ḁ '])(
  'the case of %s changes',
  (characters) =>
    forAll(
      tables('s string', nullable(textOf(characters, 50))),
      async ({ input, rows }) => {
        expect(await evaluate(input, 'upper(s)')).toEqual(each(rows, (value) => value.toUpperCase()));
        expect(await evaluate(input, 'lower(s)')).toEqual(each(rows, (value) => value.toLowerCase()));
      },
      15,
    ),
);
