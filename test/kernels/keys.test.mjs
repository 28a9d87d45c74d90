import fc from 'fast-check';
import { transform } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { order, VALUES } from '../support/arbitraries.mjs';
import { forAll, nullable, selecting, tables } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const small = nullable(fc.nat(3));

describe.each(Object.entries(VALUES))('%s', (type, value) => {
  const inputs = tables(`v ${type}, n int, tag int`, value, small, fc.nat());
  const same = (a, b) => order(a, b, type) === 0;

  test('DropOldestDuplicates, as the key and as the order', () =>
    forAll(
      inputs,
      async ({ input, rows }) => {
        const newest = (sameKey, relation) =>
          rows.filter((row, index) =>
            rows.every((other, place) => !sameKey(row, other) || (relation(row, other) || place - index) >= 0),
          );
        const dedup = async (cols, orderByColumn) =>
          rowsOf(await transform(input, [{ type: 'DropOldestDuplicates', cols, orderByColumn }]));
        expect(await dedup(['v'], 'n')).toEqual(
          newest(
            (a, b) => same(a[0], b[0]),
            (a, b) => order(a[1], b[1], 'int'),
          ),
        );
        expect(await dedup(['n'], 'v')).toEqual(
          newest(
            (a, b) => a[1] === b[1],
            (a, b) => order(a[0], b[0], type),
          ),
        );
      },
      10,
    ));

  test('DataChangeCapture, as the key and as the value', () =>
    forAll(
      fc.tuple(inputs, inputs),
      async ([{ input, rows }, target]) => {
        const changes = async (primaryKey) =>
          rowsOf(
            await transform(input, [
              { type: 'DataChangeCapture', target: target.input, primaryKey, colsToExclude: ['tag'] },
            ]),
          );
        const isKnown = ([v, n]) => target.rows.some((other) => same(v, other[0]) && n === other[1]);
        expect(await changes('v')).toEqual(rows.filter((row) => row[0] === null || !isKnown(row)));
        expect(await changes('n')).toEqual(rows.filter((row) => row[1] === null || !isKnown(row)));
      },
      10,
    ));

  test('MergeIntoTarget', () =>
    forAll(
      fc.tuple(inputs, inputs, fc.boolean()),
      async ([{ rows: all }, target, nullSafe]) => {
        const given = all.filter(([v], index) => all.findIndex(([other]) => same(v, other)) === index).slice(0, 4);
        const rows = given.filter(([v]) => nullSafe || v !== null);
        const matches = (row, others) => others.filter((other) => same(row[0], other[0])).length;
        const expected = [
          ...target.rows.filter((row) => !matches(row, rows)),
          ...rows.flatMap((row) => Array(matches(row, target.rows) || 1).fill(row)),
        ];
        const merged = await transform(table(`v ${type}, n int, tag int`, given), [
          { type: 'MergeIntoTarget', target: target.input, joinCols: ['v'], nullSafe },
        ]);
        expect(rowsOf(merged)).toEqual(expected);
      },
      10,
    ));
});

test.each(['timestamp', 'string'])('ValidFromTo over a %s', (type) =>
  forAll(tables(`k int, at ${type}, tag int`, small, VALUES[type], fc.nat()), async ({ input, rows }) => {
    const kept = rows.filter(
      ([k, at], index) => rows.findIndex((other) => other[0] === k && other[1] === at) === index,
    );
    const expected = kept.map(([k, at, tag]) => {
      const [next] = kept
        .filter((other) => other[0] === k && order(other[1], at, type) > 0)
        .sort((a, b) => order(a[1], b[1], type));
      return [k, at, tag, at, next?.[1] ?? '2262-04-11 00:00:00', !next];
    });
    expect(rowsOf(await transform(input, [{ type: 'ValidFromTo', timeCol: 'at', wndCols: ['k'] }]))).toEqual(expected);
  }),
);

test('ValidFromTo with a hot key', async () => {
  const times = fc.sample(fc.oneof(fc.nat(60_000), fc.nat()), { seed: 1, numRuns: 70_000, unbiased: true });
  const rows = times.map((at, tag) => [tag % 50 ? 0 : tag % 700, at, tag]);
  const sorted = rows.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const kept = sorted.filter(([k, at], index) => sorted[index - 1]?.[0] !== k || sorted[index - 1][1] !== at);
  const expected = kept.map(([k, , tag], index) => [tag, kept[index + 1]?.[0] === k ? kept[index + 1][1] : null]);
  const result = await transform(table('k int, seconds int, tag int', rows), [
    selecting('k', 'tag', 'timestamp_seconds(seconds) AS at'),
    { type: 'ValidFromTo', timeCol: 'at', wndCols: ['k'] },
    selecting('tag', 'if(IsCurrent, null, int(unix_seconds(ValidTo)))'),
  ]);
  expect(rowsOf(result)).toEqual(expected.sort(([a], [b]) => a - b));
});

test('maps are equal whatever the order of their entries', async () => {
  const rows = (...maps) =>
    table(
      'id int, m map<string,int>',
      maps.map((map, id) => [id, Object.entries(map)]),
    );
  const changed = await transform(rows({ a: 1, b: 2 }, { a: 1 }), [
    { type: 'DataChangeCapture', target: rows({ b: 2, a: 1 }, { a: 2 }), primaryKey: 'id' },
  ]);
  expect(rowsOf(changed)).toEqual([[1, [['a', 1]]]]);
});

test.each([
  ['int', -3],
  ['int', 2 ** 31 - 9],
  ['bigint', -(2n ** 63n)],
  ['bigint', 2n ** 32n - 4n],
  ['bigint', 2n ** 63n - 9n],
])('%s keys that lie close together from %s on', (type, least) => {
  const keys = nullable(fc.nat(8).map((step) => (type === 'int' ? least + step : least + BigInt(step))));
  const inputs = tables(`k ${type}, tag int`, keys, fc.nat());
  return forAll(
    fc.tuple(inputs, inputs),
    async ([{ input, rows }, target]) => {
      const distinct = await transform(input, [{ type: 'SelectColumns', columnNames: ['k'] }, { type: 'Distinct' }]);
      expect(rowsOf(distinct).flat()).toEqual([...new Set(rows.map(([k]) => k))]);
      const unknown = await transform(input, [
        { type: 'DataChangeCapture', target: target.input, primaryKey: 'k', colsToExclude: ['tag'] },
      ]);
      expect(rowsOf(unknown)).toEqual(rows.filter(([k]) => k === null || !target.rows.some(([other]) => other === k)));
    },
    10,
  );
});

test.each([
  ['int', 32],
  ['bigint', 64],
])('%s keys of any range meet keys that lie close together', (type, bits) => {
  const typed = (value) => (bits === 32 ? Number(BigInt.asIntN(32, value)) : BigInt.asIntN(64, value));
  const half = 2n ** BigInt(bits - 1);
  const near = fc.bigInt({ min: -2n, max: 40n });
  const far = fc.tuple(near, fc.constantFrom(0n, 0n, 2n ** 16n, 2n ** 31n, 2n ** 32n, -(2n ** 32n), half));
  return forAll(
    fc.tuple(
      fc.constantFrom(0n, -20n, -half + 2n, half - 41n),
      fc.uniqueArray(nullable(near), { maxLength: 30, size: 'max' }),
      fc.array(nullable(far), { minLength: 31, maxLength: 100, size: 'max' }),
      fc.boolean(),
    ),
    async ([least, few, many, nullSafe]) => {
      const given = few.map((step) => [step === null ? null : typed(least + step), 1]);
      const known = many.map((steps) => [steps && typed(least + steps[0] + steps[1]), 0]);
      const [input, target] = [given, known].map((rows) => table(`k ${type}, isNew int`, rows, 17));
      const matches = ([k], others) => others.filter(([other]) => other === k).length;
      const merging = given.filter(([k]) => nullSafe || k !== null);
      expect(rowsOf(await transform(input, [{ type: 'MergeIntoTarget', target, joinCols: ['k'], nullSafe }]))).toEqual([
        ...known.filter((row) => !matches(row, merging)),
        ...merging.flatMap((row) => Array(matches(row, known) || 1).fill(row)),
      ]);
      const changes = (from, to) =>
        transform(from, [{ type: 'DataChangeCapture', target: to, primaryKey: 'k', colsToExclude: ['isNew'] }]);
      const unknown = (rows, others) => rows.filter((row) => row[0] === null || !matches(row, others));
      expect(rowsOf(await changes(input, target))).toEqual(unknown(given, known));
      expect(rowsOf(await changes(target, input))).toEqual(unknown(known, given));
    },
    40,
  );
});

test.each(Object.entries(VALUES))('DataChangeCapture compares a %s under unique keys', (type, value) => {
  const changes = fc.array(fc.tuple(value, value, fc.constantFrom('same', 'same', 'changed', 'new', 'gone')), {
    maxLength: 150,
    size: 'max',
  });
  return forAll(
    fc.tuple(changes, fc.integer({ min: 1, max: 200 })),
    async ([all, batchRows]) => {
      const ddl = `k int, v ${type}`;
      const before = all.flatMap(([v, , fate], k) => (fate === 'new' ? [] : [[k, v]]));
      const after = all.flatMap(([v, other, fate], k) => (fate === 'gone' ? [] : [[k, fate === 'same' ? v : other]]));
      const changed = await transform(table(ddl, after.reverse(), batchRows), [
        { type: 'DataChangeCapture', target: table(ddl, before, batchRows), primaryKey: 'k' },
      ]);
      expect(rowsOf(changed)).toEqual(after.filter(([k, v]) => all[k][2] === 'new' || order(v, all[k][0], type) !== 0));
    },
    10,
  );
});
