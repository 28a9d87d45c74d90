import fc from 'fast-check';
import { transform } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { evaluate, failureOf, forAll, nullable, selecting, tables, valueOf } from './support/run.mjs';
import { rowsOf, table } from './support/tables.mjs';

const small = fc.integer({ min: -12, max: 12 });
// Long enough to be hashed, merged, and folded in more than one leg.
const list = nullable(
  fc.oneof(
    { arbitrary: fc.array(nullable(small), { maxLength: 5 }), weight: 5 },
    fc.array(nullable(small), { maxLength: 90, size: 'max' }),
  ),
);
const inputs = tables('a array<int>, b array<int>, i int', list, list, nullable(small));

const distinct = (items) => [...new Set(items)];
const present = (items) => items.filter((item) => item !== null);
const nulls = (count) => Array(Math.max(count, 0)).fill(null);
const rising = (items) => present(items).sort((x, y) => x - y);

function inserted(items, position, item) {
  if (position < 0) return inserted(items.toReversed(), -position, item).reverse();
  return [...items.slice(0, position - 1), ...nulls(position - 1 - items.length), item, ...items.slice(position - 1)];
}

/** Each reference is given the row's values, and is asked only if those that its expression names are not null. */
const REFERENCES = {
  'array_distinct(a)': ({ a }) => distinct(a),
  'array_union(a, b)': ({ a, b }) => distinct([...a, ...b]),
  'array_intersect(a, b)': ({ a, b }) => distinct(a).filter((x) => b.includes(x)),
  'array_except(a, b)': ({ a, b }) => distinct(a).filter((x) => !b.includes(x)),
  'array_position(a, i)': ({ a, i }) => BigInt(a.indexOf(i) + 1),
  'array_position(sequence(-3, 9), i)': ({ i }) => BigInt(i >= -3 && i <= 9 ? i + 4 : 0),
  'array_contains(a, 3)': ({ a }) => a.includes(3) || (a.includes(null) ? null : false),
  'array_remove(a, i)': ({ a, i }) => a.filter((x) => x !== i),
  'array_max(a)': ({ a }) => rising(a).at(-1) ?? null,
  'get(a, i)': ({ a, i }) => a[i] ?? null,
  'slice(a, 3, abs(i))': ({ a, i }) => a.slice(2, 2 + Math.abs(i)),
  'array_insert(a, 2 * i + 1, 99)': ({ a, i }) => inserted(a, 2 * i + 1, 99),
  'array_repeat(7, i)': ({ i }) => nulls(i).fill(7),
  'flatten(array(a, array(0), b))': ({ a, b }) => [...a, 0, ...b],
  'reverse(a)': ({ a }) => a.toReversed(),
  'sort_array(a, false)': ({ a }) => [...rising(a).reverse(), ...a.filter((x) => x === null)],
  'sequence(0, i)': ({ i }) => nulls(Math.abs(i) + 1).map((_, n) => (i < 0 ? 0 - n : n)),
  'array_sort(array_compact(a), (x, y) -> abs(x) - abs(y))': ({ a }) =>
    present(a).sort((x, y) => Math.abs(x) - Math.abs(y)),
  'transform(a, (x, n) -> if(n > 0, a[n - 1], size(a)))': ({ a }) => a.map((_, n) => (n ? a[n - 1] : a.length)),
  'filter(a, x -> x > 2)': ({ a }) => a.filter((x) => x > 2),
  'aggregate(a, i, (s, x) -> (s * 3 + nvl(x, i) + 99) % 1000)': ({ a, i }) =>
    a.reduce((s, x) => (s * 3 + (x ?? i) + 99) % 1000, i),
  'zip_with(a, b, (x, y) -> nvl(x, y))': ({ a, b }) =>
    nulls(Math.max(a.length, b.length)).map((_, n) => a[n] ?? b[n] ?? null),
};

test('array functions agree with plain references', () =>
  forAll(
    inputs,
    async ({ rows, input }) => {
      const expressions = Object.keys(REFERENCES);
      const results = rowsOf(await transform(input, [selecting(...expressions.map((text, n) => `${text} AS c${n}`))]));
      expressions.forEach((expression, column) => {
        const wanted = rows.map(([a, b, i]) => {
          const row = { a, b, i };
          const hasNull = expression.match(/\b[abi]\b/g).some((name) => row[name] === null);
          return hasNull ? null : REFERENCES[expression](row);
        });
        expect(
          JSON.stringify(
            results.map((row) => row[column]),
            asText,
          ),
          expression,
        ).toBe(JSON.stringify(wanted, asText));
      });
    },
    10,
  ));

function asText(_, value) {
  return typeof value === 'bigint' ? `${value}n` : value;
}

describe('long arrays', () => {
  const long = table('n int', [[200_000]]);
  const over = async (expression) =>
    rowsOf(await transform(long, [selecting('sequence(1, n) AS a'), selecting(expression)]))[0][0];

  test('sets are hashed', async () => {
    expect(await over('size(array_except(a, transform(a, x -> x * 2)))')).toBe(100_000);
  });

  test('a lambda reads a captured array in place', async () => {
    expect(await over('array_max(transform(a, (x, n) -> if(n = 0, 0, x - a[n - 1] + size(a))))')).toBe(200_001);
    expect(await over('size(filter(a, x -> array_contains(a, x * 4)))')).toBe(50_000);
  });

  test('an array beyond memory is refused', async () => {
    for (const expression of [
      'sequence(1L, 9000000000000000000L)',
      'array_repeat(1, 2000000000)',
      'array_insert(array(1), -2147483648, 1)',
    ])
      expect((await failureOf(valueOf(expression))).code).toBe('OUT_OF_MEMORY');
  });
});

test('a comparator that contradicts itself loses no element', async () => {
  const sorted = await valueOf('array_sort(sequence(1, 150), (x, y) -> (x * 7 + y * 13) % 3 - 1)');
  expect(rising(sorted)).toEqual(nulls(150).map((_, n) => n + 1));
});

test('shuffle gives each row an order of its own', async () => {
  const [first, second] = await evaluate(table('i int', [[1], [2]]), 'shuffle(sequence(1, 40))');
  expect(first).not.toEqual(second);
  expect(rising(first)).toEqual(nulls(40).map((_, n) => n + 1));
});

test('a lambda does not fail on elements that Spark skips', async () => {
  const input = table('a array<int>, i int', [
    [[1, 0], 1],
    [[], 0],
    [null, 0],
  ]);
  expect(await evaluate(input, 'exists(a, x -> 1 / x > 0)', { ansi: true })).toEqual([true, false, null]);
  expect(await evaluate(input, 'transform(a, x -> 4 / i)', { ansi: true })).toEqual([[4, 4], [], null]);
});

test.each([
  ["map('a', 1, 'a', 2)", 'DUPLICATED_MAP_KEY', "'a'"],
  ['map_from_arrays(array(1, 2), array(1))', 'MAP_KEY_VALUE_DIFF_SIZES', '2 keys and 1 values'],
  ['element_at(array(1, 2), -3)', 'INVALID_ARRAY_INDEX_IN_ELEMENT_AT', '-3 is outside an array of 2'],
  ['array_sort(array(1, NULL), (x, y) -> x - y)', 'COMPARATOR_RETURNS_NULL', 'NULL and 1'],
])('%s names the offending value', async (expression, code, words) => {
  const error = await failureOf(valueOf(expression, { ansi: true }));
  expect(error.code).toBe(code);
  expect(error.message).toContain(words);
});

test("a column's name hides the names of lambda parameters", async () => {
  const { schema } = await transform(table('a array<int>, i int', []), [selecting('transform(a, x -> X + i)')]);
  expect(schema.fields[0].name).toBe(
    'transform(a, lambdafunction((namedlambdavariable() + i), namedlambdavariable()))',
  );
});

test('an array of nothing but nulls is spelled out', async () => {
  expect(await valueOf('string(array_repeat(int(NULL), 3))')).toBe('[null, null, null]');
});
