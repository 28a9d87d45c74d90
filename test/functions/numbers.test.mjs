import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, tables, valueOf } from '../support/run.mjs';

const amounts = fc.tuple(fc.integer(), fc.nat(5)).map(([units, places]) => Number(`${units}5e-${places}`));
const doubles = nullable(fc.oneof(amounts, fc.double()));
const each = (rows, compute) => rows.map((row) => (row.includes(null) ? null : compute(...row)));

function roundDigits(value, places, toEven) {
  if (!Number.isFinite(value)) return value;
  const [significand, exponent] = Math.abs(value).toExponential().split('e');
  const digits = significand.replace('.', '');
  const dropped = digits.length - 1 - Number(exponent) - places;
  if (dropped <= 0) return value + 0;
  const unit = 10n ** BigInt(dropped);
  const [kept, rest] = [BigInt(digits) / unit, BigInt(digits) % unit];
  const goesUp = 2n * rest > unit || (2n * rest === unit && !(toEven && kept % 2n === 0n));
  return Math.sign(value) * Number(`${kept + BigInt(goesUp)}e${-places}`) + 0;
}

test('round and bround go by the digits that a double prints as', () =>
  forAll(
    fc.tuple(tables('d double', doubles), fc.oneof(fc.nat(4), fc.integer({ min: -310, max: 330 })), fc.boolean()),
    async ([{ input, rows }, places, toEven]) => {
      expect(await evaluate(input, `${toEven ? 'bround' : 'round'}(d, ${places})`)).toEqual(
        each(rows, (value) => roundDigits(value, places, toEven)),
      );
    },
  ));

// V8 follows the same methods as Java for these.
test.each(['abs', 'sqrt', 'exp', 'ln', 'expm1', 'sinh', 'tanh'])(
  '%s agrees with JavaScript to the last digit',
  (name) =>
    forAll(
      tables(
        'd double',
        nullable(
          fc.oneof(
            fc.double({ min: Number.MIN_VALUE }),
            fc.integer({ min: 1, max: 4e6 }).map((n) => n / 100_003),
          ),
        ),
      ),
      async ({ input, rows }) => {
        expect(await evaluate(input, `${name}(d)`)).toEqual(each(rows, Math[name] ?? Math.log));
      },
      8,
    ),
);

test('pow is within a binary digit of JavaScript, and exact where it can be', async () => {
  await forAll(
    tables(
      'x double, y double',
      doubles,
      fc.integer({ min: -400, max: 400 }).map((n) => n / 8),
    ),
    async ({ input, rows }) => {
      const powers = await evaluate(input, 'pow(x, y)');
      each(rows, Math.pow).forEach((wanted, row) => {
        if (!Object.is(powers[row], wanted))
          expect(Math.abs(powers[row] - wanted)).toBeLessThanOrEqual(
            Math.max(Math.abs(wanted) * 2 ** -51, Number.MIN_VALUE),
          );
      });
    },
    15,
  );
  expect(await valueOf('array(pow(10, 15), pow(-2, 63), pow(2, -1074), pow(2, 1024))')).toEqual([
    1e15,
    -(2 ** 63),
    Number.MIN_VALUE,
    Infinity,
  ]);
});

test.each([
  ['a & b', (a, b) => a & b],
  ['a | 5', (a) => a | 5],
  ['a ^ b', (a, b) => a ^ b],
  ['~a', (a) => ~a],
  ['a << b', (a, b) => a << b],
  ['a >> b', (a, b) => a >> b],
  ['a >>> b', (a, b) => (a >>> b) | 0],
  ['conv(a, 10, -7)', (a) => a.toString(7)],
  ["printf('%x', a + 0 * b)", (a) => (a >>> 0).toString(16)],
  ['format_number(a, 1)', (a) => `${a.toLocaleString('en-US')}.0`],
])('%s agrees with JavaScript', (expression, reference) =>
  forAll(
    tables('a int, b int', nullable(fc.integer()), fc.integer()),
    async ({ input, rows }) => {
      expect(await evaluate(input, expression)).toEqual(
        each(rows, reference).map((value) => value ?? (expression.startsWith('printf') ? 'null' : null)),
      );
    },
    6,
  ),
);

test('format_number rounds the exact value of a double', () =>
  forAll(
    fc.tuple(
      tables('d double', nullable(amounts.filter((value) => (value * 32) % 1 !== 0 && Math.abs(value) > 0.001))),
      fc.nat(4),
    ),
    async ([{ input, rows }, places]) => {
      expect(await evaluate(input, `format_number(d, ${places})`)).toEqual(
        each(rows, (value) => value.toFixed(places).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))),
      );
    },
    15,
  ));

test('abs keeps all the digits of a positive decimal, and refuses a negative one that Spark would round', async () => {
  const digits = '12345678901234567890123456789012345678';
  expect(await valueOf(`abs(${digits}BD)`)).toBe(digits);
  expect((await failureOf(valueOf(`abs(-${digits}BD)`))).code).toBe('UNSUPPORTED_FEATURE');
});

test.each([
  ["printf('%.2f', 1.5)", 'INVALID_PARAMETER_VALUE'],
  ["printf('%2000000d', 1)", 'LIMIT_EXCEEDED'],
  ["printf('%tY', 1)", 'UNSUPPORTED_FEATURE'],
  ["format_number(1, '0.0E0')", 'UNSUPPORTED_FEATURE'],
  ["to_number('1', '9,,9')", 'INVALID_FORMAT'],
])('%s fails with %s', async (expression, code) => {
  expect((await failureOf(valueOf(expression))).code).toBe(code);
});
