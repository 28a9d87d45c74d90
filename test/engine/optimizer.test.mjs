import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { explain, readBatches, transform, transformFile } from 'flinthead';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.mjs';
import { encodedPath } from '../support/parquet.mjs';
import { forAll, nullable, selecting, tables } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const filter = (filterCondition) => ({ type: 'FilterRecords', filterCondition });
const limit = (count) => ({ type: 'Limit', count });
const ordered = (...by) => ({ type: 'OrderBy', by });
const INPUT = table('k int, v int, s string', [[1, 2, 'x']]);
const OTHER = table('k int, w int', [
  [0, 5],
  [1, 6],
  [1, 7],
  [9, 8],
]);

test('explain shows the columns, the filter and the limit that reach the scan', async () => {
  expect(await explain(INPUT, [ordered('v'), filter('k > 1'), selecting('v')])).toMatch(
    /^read k, v\n {2}pushed filter: \(k > 1\)/,
  );
  expect(await explain(INPUT, [selecting('k + 1'), limit(3)])).toMatch(/^read k\n {2}pushed limit: 3/);
  expect(await explain(INPUT, [limit(3), filter('k > 1')])).not.toMatch('pushed filter');
  expect(await explain(INPUT, [ordered('v'), limit(3)])).toMatch(/^sort .*limit: 3/m);
});

const STEPS = [
  filter('k > 0'),
  filter('v is null or v < 2'),
  filter('int(s) = 1'),
  limit(7),
  ordered('v desc', 'k'),
  selecting('v as k', 'k as v', 's'),
  selecting('k', 'int(s) as v', 's'),
  selecting('k', 'int(sum(v) over (partition by k order by s)) as v', 's'),
  selecting('k', 'explode(array(v, k)) as v', 's'),
  { type: 'Distinct', columns: ['k'] },
  { type: 'GroupBy', groupings: ['k'], aggregations: ['max(v) as v', 'first(s) as s'] },
  ...['inner', 'left', 'right', 'full'].map((how) => [
    { type: 'Join', table: 'other', on: ['k'], how },
    selecting('k', 'w as v', 's'),
  ]),
];

test('a pipeline gives the rows that its steps give one at a time', () => {
  const small = nullable(fc.nat(3));
  return forAll(
    fc.tuple(
      tables('k int, v int, s string', small, small, nullable(fc.constantFrom('1', '2', 'x'))),
      fc.array(fc.constantFrom(...STEPS), { minLength: 2, maxLength: 4 }),
    ),
    async ([{ input }, steps]) => {
      const options = { tables: { other: OTHER } };
      let expected = input;
      for (const step of steps.flat()) expected = await transform(expected, [step], options);
      expect(rowsOf(await transform(input, steps.flat(), options))).toEqual(rowsOf(expected));
    },
    200,
  );
});

test('a filter is not moved past a cast whose failures are reported', async () => {
  const steps = [{ type: 'CastColumns', columnDataTypeMapper: { text: 'int' } }, filter('id < 10')];
  const { warnings } = await transformFile(encodedPath('plain'), steps, folderWith()('out.arrow'));
  expect(warnings.map(({ count }) => count)).toEqual([160]);
});

test('a file gives the same rows on any threads, and as a table in memory does', async () => {
  const ids = Int32Array.from({ length: 400_000 }, (_, row) => row);
  const input = arrow.makeTable({
    id: ids,
    k: ids.map((id) => (id * 7919) % 5003),
    x: Float64Array.from(ids, Math.sqrt),
  });
  const path = folderWith();
  await transformFile(input, [selecting('*', 'md5(string(id)) as text')], path('in.parquet'));
  const whole = await transform(input, [selecting('*', 'md5(string(id)) as text')]);
  const digest = selecting('md5(listagg(to_json(struct(*))))');
  for (const steps of [
    [ordered('k', 'text desc'), selecting('id')],
    [ordered('k desc'), limit(1000)],
    [{ type: 'GroupBy', groupings: ['k'], aggregations: ['sum(x)', 'max(text)', 'count(distinct id % 7)'] }],
    [selecting('int(sum(id % 9) over (partition by k order by x))')],
  ]) {
    const expected = rowsOf(await transform(whole, [...steps, digest], { threads: 1 }));
    const batches = [];
    for await (const batch of readBatches(path('in.parquet'), [...steps, digest], { threads: 3, spillAfterBytes: 0 }))
      batches.push(batch);
    expect(rowsOf({ batches })).toEqual(expected);
  }
});
