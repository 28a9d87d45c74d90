import { parsePipeline } from 'flinthead';
import { expect, test } from 'vitest';
import { failureOf } from '../support/run.mjs';

/** A schema's JSON may carry any metadata, so a step can show what `x` is. */
const CARRIER = 'steps = [{ type = SelectAndCastColumns, schema { fields = [], metadata = ${?x} } }]';
const parse = (text, options) => parsePipeline(`${text}\n${CARRIER}`, { name: 'a.conf', ...options });
const xOf = async (text, options) => (await parse(text, options)).steps[0].schema.metadata;

test.each([
  ['x = a  b/c # note', 'a  b/c'],
  ['x : "a // b" // note', 'a // b'],
  ['x =\n  "\\u00e9\\n"', 'é\n'],
  ['x = """a\\n\n"b""""', 'a\\n\n"b"'],
  [
    'x = [1, -2.5, 1.10, 007, 1e+3, 9007199254740993, 10px, true, truer, null]',
    [1, -2.5, '1.10', '007', '1e+3', '9007199254740993', '10px', true, 'truer', null],
  ],
  ['x = [1 2\n 3,\n\n 4\n, 5,]', ['1 2', 3, 4, 5]],
  [
    'x { a.b = 1, "a.c" = 2, d e = 3, 1.5 = 4, f."".g = 5 }',
    new Map([
      ['a', { b: 1 }],
      ['a.c', 2],
      ['d e', 3],
      ['1', { 5: 4 }],
      ['f', { '': { g: 5 } }],
    ]),
  ],
  ['x { a = 1, b { c = 2 } }, x { b.d = 3, a = 4 }', { a: 4, b: { c: 2, d: 3 } }],
  ['x { a = 1 }, x = null, x { b = 2 }', { b: 2 }],
  ['x = { a = 1 } { b = 2 }', { a: 1, b: 2 }],
  ['x = [1] [2]', [1, 2]],
  ['x = ${y.z} and "${y.z}", y.z = 1.10', '1.10 and ${y.z}'],
  ['y { a = 1, b = 2 }, x = ${y} { b = 3 }', { a: 1, b: 3 }],
  ['x { a = 1, b = ${x.a} }, x.a = 2', { a: 2, b: 2 }],
  ['x { a = ${y.b}, b = 1 }, y { a = ${x.b}, b = 2 }, x.c = ${y.a}', { a: 2, b: 1, c: 1 }],
  ['x = a, x = ${x}b, x = ${x}c', 'abc'],
  ['x.a = [1], x.a = ${x.a} [2], x { a += 3 }, x.b += 4', { a: [1, 2, 3], b: [4] }],
  ['x { a { c = 1 } }, x = ${x.a}, x { a = 2 }', { a: 2, c: 1 }],
  ['x = ${nowhere}, x = 1', 1],
  ['x = 1, x = ${?nowhere}', 1],
  ['x = [${?nowhere}, ${?nowhere}a, { b = ${?nowhere}${?nowhere} }]', ['a', {}]],
  ['x = ${?x}a', 'a'],
  ['x { include = 1, "include" = 2, a include = 3 }', { include: 2, 'a include': 3 }],
  ['x = [{ a += 1, a += 2 }]', [{ a: [1, 2] }]],
])('%s', async (text, value) => {
  expect(await xOf(text)).toEqual(value);
});

test.each([
  ['x = http://a', '1:9', 'double quotes'],
  ['x = [1,,2]', '1:8', 'Expected a value'],
  ['x = 1\ny = {\n', '2:5', 'never closed'],
  ['x = 1 }', '1:7', 'Expected a comma'],
  ['x = "a\\d"', '1:7', 'no escape'],
  ['x = """a', '1:5', 'never closed'],
  ['x..y = 1', '1:1', 'A dot'],
  ['x = a [1]', '1:7', 'cannot join text and a list'],
  ['x = 1, x += 2', '1:13', 'adds to a list'],
  ['x = ${y}, y = ${x}', '1:15', 'through itself'],
  ['x { a = ${x} }', '1:5', 'holds itself'],
  ['x = ${PATH}', '1:5', 'Environment variables are read only'],
  ['include required(file("b.conf"))', '1:1', '`include` is not supported'],
])('%j is refused at %s', async (text, place, words) => {
  expect(await failureOf(parse(text))).toMatchObject({
    place: `a.conf:${place}`,
    message: expect.stringContaining(words),
  });
});

test('the environment is read only when it is given', async () => {
  const text = 'x = [${?SHOP}, ${?toString}]';
  expect(await xOf(text, { environment: { SHOP: 'north' } })).toEqual(['north']);
  expect((await parse(text)).warnings[0]).toMatchObject({
    place: 'a.conf:1:6',
    message: expect.stringContaining('`SHOP`'),
  });
});

const chain = (count, line) =>
  Array.from({ length: count }, (_, index) => line(`v${index + 1}`, `\${v${index}}`)).join('\n');

test.each([
  ['nested lists', `x = ${'['.repeat(100_000)}`],
  ['a long key', `${'a.'.repeat(100_000)}a = 1`],
  ['a chain of substitutions', `x = \${v5000}, v0 = 1\n${chain(5000, (name, last) => `${name} = ${last}`)}`],
  ['doubling text', `v0 = a\n${chain(60, (name, last) => `${name} = ${last}${last}`)}`],
  ['doubling lists', `v0 = [1]\n${chain(60, (name, last) => `${name} = [${last}, ${last}]`)}`],
])('%s meet a limit', async (_, text) => {
  expect((await failureOf(parse(text))).code).toBe('LIMIT_EXCEEDED');
});

test('thousands of appends, and an object that keeps extending itself, meet none', async () => {
  expect(await xOf('x += 1\n'.repeat(5000))).toHaveLength(5000);
  expect(await xOf(`x.a = 1\n${'x = ${x} { b = 2 }\n'.repeat(100)}`)).toEqual({ a: 1, b: 2 });
});
