import { Dictionary, Int32, Table, Utf8, vectorFromArray } from 'apache-arrow';
import fc from 'fast-check';
import countries from 'i18n-iso-countries';
import { expect, test } from 'vitest';
import { run } from '../steps/support.mjs';
import { forAll, nullable, tables } from '../support/run.mjs';
import { table } from '../support/tables.mjs';

const STEP = { type: 'CountryToAlphaCode', colName: 'name' };
const codesOf = async (names, options) =>
  (
    await run(
      table(
        'name string',
        names.map((name) => [name]),
      ),
      { ...STEP, ...options },
    )
  ).rows.flat();

const CODES = new Map(
  Object.entries({
    'Viet Nam': 'VN',
    'Bolivia, Plurinational State of': 'BO',
    'Korea (the Republic of)': 'KR',
    'Republic of Chile': 'CL',
    '  CURACAO\t': 'CW',
    'Côte d’Ivoire': 'CI',
    'St. Kitts & Nevis': 'KN',
    Congo: 'CG',
    Osterreich: 'AT',
    Россия: 'RU',
    日本: 'JP',
    na: 'NA',
    deu: 'DE',
    '040': 'AT',
    40: 'AT',
    'N/A': null,
    '-4': null,
    '': null,
    '?': null,
    Atlantis: null,
    constructor: null,
  }),
);

test('gives each row its code, and reports the unknown ones', () =>
  forAll(tables('name string', nullable(fc.constantFrom(...CODES.keys()))), async ({ input, rows }) => {
    const result = await run(input, STEP);
    expect(result.rows).toEqual(rows.map(([name]) => [CODES.get(name) ?? null]));
    expect(result.warnings[0]?.count ?? 0).toBe(rows.filter(([name]) => CODES.get(name) === null).length);
  }));

test.each(['en', 'fr', 'es', 'zh'])('knows every name in %s', async (language) => {
  const names = Object.entries(countries.getNames(language));
  expect(await codesOf(names.map(([, name]) => name))).toEqual(names.map(([code]) => code));
});

test('gives the other formats', async () => {
  expect(await codesOf(['Austria'], { format: 'alpha3' })).toEqual(['AUT']);
  expect(await codesOf(['Austria'], { format: 'numeric' })).toEqual(['040']);
});

test('reads a dictionary', async () => {
  const name = vectorFromArray(['Peru', null, 'Peru', 'Mars'], new Dictionary(new Utf8(), new Int32()));
  expect(await run(new Table({ name }), STEP)).toMatchObject({
    rows: [['PE'], [null], ['PE'], [null]],
    warnings: [{ samples: ["'Mars'"] }],
  });
});

test('stays right over batches with more distinct values than it remembers', async () => {
  const rows = Array.from({ length: 9000 }, (_, row) => [row % 3 ? `place ${row}` : 'Peru']);
  const result = await run(table('name string', rows, 4000), STEP);
  expect(result.rows).toEqual(rows.map(([name]) => [name === 'Peru' ? 'PE' : null]));
  expect(result.warnings[0].count).toBe(6000);
});
