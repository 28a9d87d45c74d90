import fc from 'fast-check';
import { fromRows, show, toRows } from 'flinthead';
import { expect, test } from 'vitest';
import { forAll, nullable } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

test('types come from all rows, and keys may appear late', () => {
  const made = fromRows([
    { a: 1, big: 2 ** 40 },
    { a: 1.5, nested: { x: [1] } },
    { at: new Date(1500), big: 2n ** 62n, nested: { y: 'b' }, huge: 10n ** 30n },
  ]);
  expect(schemaOf(made)).toBe(
    'a double, big bigint, nested struct<x:array<int>,y:string>, at timestamp, huge decimal(38,0)',
  );
  expect(toRows(made)[2]).toEqual({
    a: null,
    big: 2n ** 62n,
    nested: { x: null, y: 'b' },
    at: '1970-01-01T00:00:01.500Z',
    huge: `1${'0'.repeat(30)}`,
  });
});

test('decimals, bigints and microseconds go in and out exactly', () => {
  const schema = 'm DECIMAL(38,18), l BIGINT, ts TIMESTAMP, ntz TIMESTAMP_NTZ, d DATE, by MAP<INT,STRING>';
  const row = {
    m: '-12345678901234567890.000000000000000001',
    l: 9007199254740993n,
    ts: '1969-12-31T23:59:59.999999Z',
    ntz: '9999-12-31T00:00:00',
    d: '-000044-03-15',
    by: new Map([[1, 'a']]),
  };
  const made = fromRows([row], schema);
  expect(rowsOf(made)).toEqual([
    [row.m, row.l, '1969-12-31 23:59:59.999999', '9999-12-31 00:00:00', '-0044-03-15', [[1, 'a']]],
  ]);
  expect(toRows(made)).toEqual([row]);
});

test.each([
  [[{ a: 1 }, { a: 'x' }], undefined, '`a` holds values of the kind number and string'],
  [[{ a: 1 }, { a: 1.5 }], 'a INT', 'Row 2, `a`: int cannot hold 1.5'],
  [[{ a: ['1.23', '1.234'] }], 'a ARRAY<DECIMAL(5,2)>', 'Row 1, `a`: decimal(5,2) cannot hold 1.234'],
  [[{ a: '2023-02-30' }], 'a DATE', 'date cannot hold 2023-02-30'],
  [[{ a: 0.5 }, { a: 2n ** 60n + 1n }], undefined, 'double cannot hold'],
  [[{ a: 1, b: 2 }], 'a INT', 'Row 1 has `b`'],
  [[null], undefined, 'Row 1 is not an object'],
])('what would be lost is an error: %#', (rows, schema, message) => {
  expect(() => fromRows(rows, schema)).toThrow(message);
});

test('a value that contains itself is refused', () => {
  const loop = {};
  loop.self = loop;
  expect(() => fromRows([loop])).toThrow('may nest');
});

test('__proto__ is an ordinary name', () => {
  const [row] = toRows(fromRows([JSON.parse('{"__proto__": 1, "constructor": 2}'), {}]));
  expect(Object.entries(row)).toEqual([
    ['__proto__', 1],
    ['constructor', 2],
  ]);
});

test('rows come back as they went in', async () => {
  const row = fc.record(
    {
      s: nullable(fc.string({ unit: 'binary' })),
      d: nullable(fc.double()),
      list: nullable(fc.array(nullable(fc.boolean()))),
    },
    { noNullPrototype: true },
  );
  await forAll(fc.array(row), async (rows) => {
    const made = fromRows(rows, 's STRING, d DOUBLE, list ARRAY<BOOLEAN>');
    expect(toRows(made.slice(rows.length >> 1))).toEqual(rows.slice(rows.length >> 1));
  });
});

test('show lines columns up, and spells control characters out', () => {
  const input = table('name string, n int', [
    ['日本', 5],
    ['a\u001b[2J\n', 1234],
    [null, null],
  ]);
  expect(show(input, { rows: 2 }).split('\n')).toEqual([
    '┌──────────────┬──────┐',
    '│ name         │    n │',
    '│ string       │  int │',
    '├──────────────┼──────┤',
    '│ 日本         │    5 │',
    '│ a\\u001b[2J\\n │ 1234 │',
    '└──────────────┴──────┘',
    '2 of 3 rows',
  ]);
});
