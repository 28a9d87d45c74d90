// Seeded columns of edge cases. A generator takes the source of chance, and gives one value.
import { dateText, decimalText, timestampText } from '../support/tables.mjs';

export function chanceFrom(seed) {
  let state = seed >>> 0;
  const fraction = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(fraction() * (most - least + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const digits = (count) => Array.from({ length: count }, () => between(0, 9)).join('');
  return { fraction, between, pick, digits };
}

/** One of some values; one that is a function is a generator itself. */
export const oneOf =
  (...choices) =>
  (chance) => {
    const choice = chance.pick(choices);
    return typeof choice === 'function' ? choice(chance) : choice;
  };

export const between = (least, most) => (chance) => chance.between(least, most);
export const orNull = (generate) => (chance) => (chance.fraction() < 0.1 ? null : generate(chance));
export const listOf =
  (generate, most = 5) =>
  (chance) =>
    Array.from({ length: chance.between(0, most) }, () => generate(chance));
export const textOf =
  (pieces, most = 8) =>
  (chance) =>
    listOf(oneOf(...pieces), most)(chance).join('');
export const structOf = (fields) => (chance) =>
  Object.fromEntries(Object.entries(fields).map(([name, generate]) => [name, generate(chance)]));
export const mapOf = (key, value) => (chance) => [...new Map(listOf(() => [key(chance), value(chance)], 4)(chance))];

const signed = (chance, mostDigits) => BigInt(chance.digits(chance.between(1, mostDigits))) * chance.pick([1n, -1n]);

function integer(bits) {
  const most = 2n ** BigInt(bits - 1) - 1n;
  const any = oneOf(
    oneOf(0n, 1n, -1n, 2n, 10n, most, -most, -most - 1n),
    (chance) => signed(chance, 2),
    (chance) => BigInt.asIntN(bits, signed(chance, 19)),
  );
  return (chance) => (bits === 64 ? any(chance) : Number(any(chance)));
}

export const boolean = oneOf(true, false);
export const [tinyint, smallint, int, bigint] = [8, 16, 32, 64].map(integer);
export const double = oneOf(
  oneOf(
    0,
    -0,
    NaN,
    Infinity,
    -Infinity,
    0.5,
    -0.5,
    1.5,
    2.5,
    1,
    -1,
    0.001,
    1e7,
    2 ** 31,
    2 ** 53,
    Number.MAX_VALUE,
    Number.MIN_VALUE,
  ),
  (chance) => Number(signed(chance, 6)) / 100,
  // At most 15 digits and under 2^53, since Java before 19 prints some other doubles with a spare digit.
  (chance) => Number(`${signed(chance, 13)}e${chance.between(-20, 2)}`),
);
export const float = oneOf(oneOf(0, -0, NaN, Infinity, -Infinity, 0.5, 1.5, 2.5, -1, 2 ** 24), (chance) =>
  Math.fround(Number(signed(chance, 6)) / 10 ** chance.between(0, 8)),
);

export function decimal(precision, scale) {
  const most = 10n ** BigInt(precision) - 1n;
  const half = scale ? 5n * 10n ** BigInt(scale - 1) : 5n;
  const units = oneOf(
    oneOf(0n, 1n, -1n, most, -most, half, -half),
    (chance) => signed(chance, precision),
    (chance) => signed(chance, Math.min(scale + 2, precision)),
  );
  return (chance) => decimalText(units(chance), scale);
}

const WORDS = [
  'a',
  'b',
  'ab',
  'The',
  'fox',
  'Z',
  ' ',
  ' ',
  '  ',
  '\t',
  '\n',
  ',',
  '.',
  '-',
  '_',
  '%',
  '0',
  '42',
  'é',
  'ß',
  'İ',
  'Σ',
  'ǆ',
  'я',
  '日本',
  '😀',
  '\u00a0',
  '\\',
  "'",
  '"',
];
export const string = oneOf(textOf(WORDS, 3), textOf(WORDS), textOf(WORDS, 30), textOf(['a', 'b', ' ']));
export const binary = oneOf(textOf(['00', '01', '20', '41', '7f', '80', 'c3a9', 'ff']), textOf(['61', '62'], 40));

export const date = oneOf(
  oneOf(
    '1970-01-01',
    '1969-12-31',
    '2000-02-29',
    '2023-02-28',
    '2024-02-29',
    '2024-12-31',
    '2021-01-03',
    '1582-10-10',
    '0001-01-01',
    '9999-12-31',
  ),
  (chance) => dateText(chance.between(-30_000, 50_000)),
  (chance) => dateText(chance.between(18_000, 21_000)),
);
export const timestamp = oneOf(
  oneOf(
    '1970-01-01 00:00:00',
    '1969-12-31 23:59:59.999999',
    '2024-03-10 07:00:00',
    '2024-03-10 02:30:00',
    '2024-11-03 05:30:00',
    '2024-11-03 01:30:00',
    '1883-11-18 12:00:00',
    '9999-12-30 23:59:59.999999',
  ),
  (chance) => timestampText(BigInt(chance.between(-2e9, 4e9)) * 1_000_000n),
  (chance) => timestampText(BigInt(chance.between(1.5e9, 1.8e9)) * 1_000_000n + BigInt(chance.between(0, 999_999))),
);
