import fc from 'fast-check';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, forAll, nullable, selecting, tables } from '../support/run.mjs';
import { decimalText, rowsOf, table } from '../support/tables.mjs';

const digits = (most) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength: most, size: 'max' });
const anyDouble = fc
  .bigInt({ min: 0n, max: 2n ** 64n - 1n })
  .map((bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0]);
const column = (type, values) =>
  table(
    `v ${type}`,
    values.map((value) => [value]),
  );
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns, unbiased: true });
const magnitude = (value) => (value < 0n ? -value : value);
const divideHalfUp = (a, b) => a / b + (2n * magnitude(a % b) >= magnitude(b) ? (a < 0n === b < 0n ? 1n : -1n) : 0n);
const asDecimal = (units, precision, scale) =>
  magnitude(units) < 10n ** BigInt(precision) ? decimalText(units, scale) : null;

function javaText(value) {
  if (!Number.isFinite(value)) return String(value);
  const withPoint = (text) => (text.includes('.') ? text : `${text}.0`);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const [mantissa, exponent] = value.toExponential().split('e');
  return exponent >= -3 && exponent < 7 ? withPoint(String(value)) : `${withPoint(mantissa)}E${Number(exponent)}`;
}

test('text to double is correctly rounded', async () => {
  const written = fc.tuple(
    fc.constantFrom('', '-', '+'),
    digits(22),
    fc.option(digits(22)),
    fc.option(fc.integer({ min: -345, max: 310 })),
  );
  const halfway = [
    '9007199254740993',
    '9007199254740993.00000000000000000001',
    '2.4703282292062327e-324',
    '2.4703282292062328e-324',
    '1.7976931348623158e308',
    '1.7976931348623159e308',
  ];
  const texts = [
    ...halfway,
    ...sample(written, 8000).map(
      ([sign, whole, fraction, exponent]) =>
        `${sign}${whole}${fraction ? `.${fraction}` : ''}${exponent === null ? '' : `e${exponent}`}`,
    ),
  ];
  expect(await evaluate(column('string', texts), 'double(v)')).toEqual(texts.map(Number));
});

test('plain numbers of up to 34 bytes are correctly rounded, and a stray byte makes them null', async () => {
  const zeros = fc.nat(18).map((count) => '0'.repeat(count));
  const inserted = fc.array(fc.tuple(fc.nat(34), fc.constantFrom(...'....../:é')), { maxLength: 2 });
  const written = fc.tuple(fc.constantFrom('', '-'), zeros, digits(20), inserted).map(([sign, front, text, marks]) => {
    const insert = (whole, [place, mark]) => whole.slice(0, place) + mark + whole.slice(place);
    return sign + marks.reduce(insert, (front + text).slice(-32));
  });
  const padded = fc
    .tuple(fc.integer(), fc.nat(12), fc.nat(30))
    .map(([n, bits, places]) => (n / 2 ** bits).toFixed(places));
  const texts = [...sample(written, 8000), ...sample(padded, 3000)];
  expect(await evaluate(column('string', texts), 'double(v)')).toEqual(
    texts.map((text) => (Number.isNaN(Number(text)) ? null : Number(text))),
  );
});

test('text to float rounds once', async () => {
  const texts = [
    '1.00000017881393432617187499',
    '1.000000178813934326171875',
    '1.000000059604644775390626',
    '7e-46',
    '7.1e-46',
  ];
  expect(await evaluate(column('string', texts), 'float(v)')).toEqual([
    1 + 2 ** -23,
    1 + 2 ** -22,
    1 + 2 ** -23,
    0,
    2 ** -149,
  ]);
});

test('doubles print their shortest digits, as Java spells them', async () => {
  const powers = Array.from({ length: 2040 }, (_, index) => 2 ** (index - 1020));
  const values = [
    0,
    -0,
    1e7,
    9999999.999,
    0.001,
    0.00099,
    1e23,
    ...powers,
    ...sample(anyDouble, 5000),
    ...sample(fc.integer(), 2000).map((value) => value / 1000),
    9999999.99999999,
    0.00100001,
    ...sample(fc.tuple(fc.constantFrom('', '-'), digits(17), fc.nat(12)), 8000).map(([sign, text, places]) =>
      Number(`${sign}${text}e-${places}`),
    ),
  ];
  expect(await evaluate(column('double', values), 'string(v)')).toEqual(values.map(javaText));
  expect(await evaluate(column('double', [5e-324, 1e-323]), 'string(v)')).toEqual(['4.9E-324', '9.9E-324']);
});

test('floats read back from their text', async () => {
  const values = sample(fc.float({ noNaN: true }), 3000);
  expect(await evaluate(column('float', values), 'float(string(v))')).toEqual(values);
});

test.each([
  ['tinyint', 8],
  ['int', 32],
  ['bigint', 64],
])('text to %s and back', (type, bits) =>
  forAll(
    tables(
      's string',
      nullable(
        fc
          .tuple(fc.constantFrom('', '-', '+', ' '), digits(20), fc.constantFrom('', '', ' ', '.5', 'x'))
          .map((parts) => parts.join('')),
      ),
    ),
    async ({ input, rows }) => {
      const expected = rows.map(([s]) => {
        const value = s === null || s.endsWith('x') ? null : BigInt(s.replace(/\.5|\+/g, ''));
        return value !== null && BigInt.asIntN(bits, value) === value ? String(value) : null;
      });
      expect(await evaluate(input, `string(${type}(s))`)).toEqual(expected);
    },
  ),
);

test('bigints are read up to their very limits', async () => {
  const near = [10n ** 16n, 10n ** 18n, 2n ** 63n, 10n ** 19n].flatMap((edge) => [edge - 1n, edge, edge + 1n]);
  const values = [...near, ...sample(fc.bigInt({ min: 0n, max: 10n ** 19n }), 500)].flatMap((value) => [value, -value]);
  expect(await evaluate(column('string', values.map(String)), 'bigint(v)')).toEqual(
    values.map((value) => (BigInt.asIntN(64, value) === value ? value : null)),
  );
});

test.each([0, 1, 10, 60, 100])('casts from text keep their rows with %i%% nulls', async (share) => {
  const texts = Array.from({ length: 200 }, (_, row) => ((row * 37) % 100 < share ? null : row % 7 ? `${row}` : 'x'));
  const input = column('string', texts);
  const numbers = texts.map((text) => (text === null || text === 'x' ? null : Number(text)));
  expect(await evaluate(input, 'int(v)')).toEqual(numbers);
  expect(await evaluate(input, 'float(v)')).toEqual(numbers);
  expect(await evaluate(input, "int(cast(nullif(v, 'x') AS decimal(9,2)))", { ansi: true })).toEqual(numbers);
});

test.each([
  [9, 2],
  [18, 6],
  [38, 18],
  [38, 0],
])('text to decimal(%i,%i) rounds halves away from zero', (precision, scale) =>
  forAll(
    tables(
      's string',
      fc
        .tuple(fc.constantFrom('', '-'), digits(precision - scale + 1), fc.oneof(digits(4), digits(24)))
        .map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`),
    ),
    async ({ input, rows }) => {
      const expected = rows.map(([s]) =>
        asDecimal(
          divideHalfUp(BigInt(s.replace('.', '')) * 10n ** BigInt(scale), 10n ** BigInt(s.split('.')[1].length)),
          precision,
          scale,
        ),
      );
      expect(await evaluate(input, `cast(s AS decimal(${precision},${scale}))`)).toEqual(expected);
    },
    20,
  ),
);

test.each([
  [18, 2],
  [5, 0],
  [38, 18],
  [38, 25],
])('double to decimal(%i,%i) rounds the digits that it prints as', (precision, scale) =>
  forAll(
    tables(
      'd double',
      fc
        .tuple(fc.constantFrom('', '-'), digits(17), fc.nat(20))
        .map(([sign, text, places]) => Number(`${sign}${text}e-${places}`)),
    ),
    async ({ input, rows }) => {
      const expected = rows.map(([d]) => {
        const [mantissa, exponent] = d.toExponential().split('e');
        const places = BigInt((mantissa.split('.')[1] ?? '').length - exponent + 20);
        const units = divideHalfUp(BigInt(mantissa.replace('.', '')) * 10n ** BigInt(scale + 20), 10n ** places);
        return asDecimal(units, precision, scale);
      });
      expect(await evaluate(input, `cast(d AS decimal(${precision},${scale}))`)).toEqual(expected);
    },
    15,
  ),
);

test('decimal arithmetic is exact, then rounded once', () => {
  const units = fc
    .tuple(fc.constantFrom(1n, -1n), digits(38))
    .map(([sign, text]) => decimalText(sign * BigInt(text), 18));
  return forAll(tables('a decimal(38,18), b decimal(38,18)', units, units), async ({ input, rows }) => {
    const expected = rows.map((row) => {
      const [a, b] = row.map((text) => BigInt(text.replace('.', '')));
      const quotients = b ? [asDecimal(divideHalfUp(a * 10n ** 6n, b), 38, 6), asDecimal(a % b, 38, 18)] : [null, null];
      return [
        asDecimal(divideHalfUp(a - b, 10n), 38, 17),
        asDecimal(divideHalfUp(a * b, 10n ** 30n), 38, 6),
        ...quotients,
        Number(row[0]),
      ];
    });
    expect(rowsOf(await transform(input, [selecting('a - b', 'a * b', 'a / b', 'a % b', 'double(a)')]))).toEqual(
      expected,
    );
  });
});

test.each([
  ['tinyint', 8],
  ['int', 32],
  ['bigint', 64],
])('%s arithmetic wraps, and its try_ forms give null', (type, bits) => {
  const typed = (value) => (value === null || bits === 64 ? value : Number(value));
  const value = nullable(fc.bigInt({ min: -(2n ** BigInt(bits - 1)), max: 2n ** BigInt(bits - 1) - 1n }).map(typed));
  return forAll(
    tables(`a ${type}, b ${type}`, value, value),
    async ({ input, rows }) => {
      const expected = rows.map((row) => {
        if (row.includes(null)) return Array(7).fill(null);
        const [a, b] = row.map(BigInt);
        const exact = [a + b, a - b, a * b];
        const wrapped = exact.map((result) => BigInt.asIntN(bits, result));
        return [
          ...wrapped,
          ...exact.map((result, index) => (result === wrapped[index] ? result : null)),
          b ? a % b : null,
        ].map(typed);
      });
      expect(
        rowsOf(
          await transform(input, [
            selecting('a + b', 'a - b', 'a * b', 'try_add(a, b)', 'try_subtract(a, b)', 'try_multiply(a, b)', 'a % b'),
          ]),
        ),
      ).toEqual(expected);
    },
    20,
  );
});

test('double arithmetic is IEEE, but null on division by zero', () =>
  forAll(tables('a double, b double', fc.double(), fc.oneof(fc.double(), fc.constant(0))), async ({ input, rows }) => {
    const expected = rows.map(([a, b]) => [a + b, a * 1.5, b === 0 ? null : a / b, b === 0 ? null : a % b, -a]);
    expect(rowsOf(await transform(input, [selecting('a + b', 'a * 1.5D', 'a / b', 'a % b', '-a')]))).toEqual(expected);
  }));

test('booleans from text', () => {
  const word = fc.constantFrom(
    't',
    'TRUE',
    'Yes',
    'y',
    '1',
    'f',
    'false',
    'No',
    'n',
    '0',
    '',
    'tr',
    'truee',
    'yes please',
    '2',
    'on',
  );
  return forAll(
    tables(
      's string',
      fc.tuple(fc.constantFrom('', ' '), word, fc.constantFrom('', '\t')).map((parts) => parts.join('')),
    ),
    async ({ input, rows }) => {
      const expected = rows.map(([s]) =>
        /^(t|true|y|yes|1)$/i.test(s.trim()) ? true : /^(f|false|n|no|0)$/i.test(s.trim()) ? false : null,
      );
      expect(await evaluate(input, 'boolean(s)')).toEqual(expected);
    },
  );
});
