import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, failureOf, selecting, valueOf } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const numbers = table('n int', [[0], [999], [9999], [10_000], [null]]);
const range = (length) => Array.from({ length }, (_, index) => index);

test('IN with 10,000 items', async () => {
  expect(await evaluate(numbers, `n IN (${range(10_000).join()}) AS found`)).toEqual([true, true, true, false, null]);
  expect(await evaluate(numbers, `double(n) IN (${range(10_000).join()}) AS found`)).toEqual([
    true,
    true,
    true,
    false,
    null,
  ]);
});

test('CASE with 1,000 branches, and OR with 5,000 terms', async () => {
  expect(
    await evaluate(
      numbers,
      `CASE n ${range(1000)
        .map((n) => `WHEN ${n} THEN 'is ${n}'`)
        .join(' ')} END`,
    ),
  ).toEqual(['is 0', 'is 999', null, null, null]);
  expect(
    await evaluate(
      numbers,
      range(5000)
        .map((n) => `n = ${n}`)
        .join(' OR '),
    ),
  ).toEqual([true, true, false, false, null]);
});

test('a table of 5,000 columns', async () => {
  const names = range(5000).map((index) => `c${index}`);
  const input = table(
    names.map((name) => `${name} string`).join(),
    [0, 1].map((row) => names.map((_, index) => String(index + row))),
  );
  const steps = [
    { type: 'CastColumns', columnDataTypeMapper: Object.fromEntries(names.map((name) => [name, 'int'])) },
    { type: 'DropOldestDuplicates', cols: names, orderByColumn: 'c0' },
    { type: 'FilterRecords', filterCondition: 'c4999 > 4999' },
  ];
  expect(rowsOf(await transform(input, steps))).toEqual([range(5000).map((index) => index + 1)]);
});

test('a pipeline of 2,000 steps', async () => {
  const steps = range(1000).flatMap((index) => [
    selecting('n + 1 AS n'),
    { type: 'FilterRecords', filterCondition: `n <> ${index === 500 ? 501 : -1}` },
  ]);
  expect(rowsOf(await transform(numbers, steps)).flat()).toEqual([1999, 10_999, 11_000]);
  expect(
    rowsOf(
      await transform(
        numbers,
        range(2000).map(() => selecting('n + 1 AS n')),
      ),
    )[0],
  ).toEqual([2000]);
  expect((await failureOf(transform(numbers, [...steps, steps[0]]))).code).toBe('LIMIT_EXCEEDED');
});

test.each([
  ['parentheses', (depth) => `${'('.repeat(depth)}n${')'.repeat(depth)}`],
  ['calls', (depth) => `${'nullif('.repeat(depth)}n${', 5)'.repeat(depth)}`],
  ['a chain of sums', (depth) => `n${' + 0'.repeat(depth)}`],
  ['signs', (depth) => `${'+ '.repeat(depth)}n`],
  ['subjects of CASE', (depth) => `${'CASE '.repeat(depth)}n${" WHEN '0' THEN 0 WHEN 1 THEN 1 END".repeat(depth)}`],
])('%s may nest 290 deep, and deeper is refused', async (_, nested) => {
  expect((await evaluate(numbers, `${nested(290)} AS x`))[0]).toBe(0);
  expect((await failureOf(evaluate(numbers, nested(50_000)))).code).toBe('LIMIT_EXCEEDED');
});

test('a deep type is refused', async () => {
  expect((await failureOf(valueOf(`cast(NULL AS ${'array<'.repeat(5000)}int${'>'.repeat(5000)})`))).code).toBe(
    'LIMIT_EXCEEDED',
  );
});

test('running out of memory is a clear error, and the next call works', async () => {
  const input = table(
    's string',
    range(30_000).map(() => ['x']),
  );
  const huge = `concat(s, '${'y'.repeat(100_000)}') AS s`;
  expect(await failureOf(evaluate(input, huge))).toMatchObject({
    code: 'OUT_OF_MEMORY',
    message: expect.stringContaining('step 1'),
  });
  // Each key reserves room for its worst case, which is never touched, until the 4 GiB are gone.
  const keys = range(9).map((index) => `(s, '${'y'.repeat(10_000)}${index}') IN ((s, s))`);
  expect((await failureOf(evaluate(input, `${keys.join(' OR ')} AS x`))).code).toBe('OUT_OF_MEMORY');
  expect(await valueOf('1 + 1')).toBe(2);
});
