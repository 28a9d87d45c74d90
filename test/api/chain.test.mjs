import { customStep, explain, fromRows, pipeline, toRows, transform } from 'flinthead';
import { expect, test } from 'vitest';
import { failureOf, selecting } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const input = table('id int, amount string', [
  [1, '5'],
  [2, '50'],
  [2, '70'],
]);
const large = pipeline()
  .castColumns({ columnDataTypeMapper: { amount: 'int' } })
  .filterRecords({ filterCondition: 'amount > 20' });

test('a chain is its steps, and stays as it is when it is extended', async () => {
  const newest = large.dropOldestDuplicates({ cols: ['id'], orderByColumn: 'amount' });
  expect(large.steps.map(({ type }) => type)).toEqual(['CastColumns', 'FilterRecords']);
  expect(rowsOf(await newest.run(input))).toEqual([[2, 70]]);
});

test('a custom step stands between others', async () => {
  const halved = large.custom(
    async (batch) =>
      fromRows(
        [...batch].map(({ amount }) => ({ half: amount / 2 })),
        'half DOUBLE',
      ),
    'half DOUBLE',
  );
  expect(toRows(await halved.filterRecords({ filterCondition: 'half > 30' }).run(input))).toEqual([{ half: 35 }]);
});

test("a custom step's wrong columns and its own errors name the step", async () => {
  const wrong = await failureOf(transform(input, [customStep(() => fromRows([{ other: 1 }]))]));
  expect(wrong.message).toMatch(/^step 1 \(Custom\): The function gave the columns `other`/);
  const cause = new Error('no luck');
  expect(await failureOf(transform(input, [customStep(() => Promise.reject(cause))]))).toMatchObject({
    code: 'CUSTOM_STEP_FAILED',
    cause,
  });
});

test('explain shows what is fused, and the result', async () => {
  const steps = [
    ...large.steps,
    { type: 'DropOldestDuplicates', cols: ['id'], orderByColumn: 'amount' },
    selecting('amount + 1 AS next'),
  ];
  expect((await explain(input, steps)).split('\n')).toEqual([
    'read id, amount',
    'in one pass over each batch:',
    '  amount := cast<int>(amount)  -- step 1 (CastColumns)',
    '  filter (amount > 20)  -- step 2 (FilterRecords)',
    'one-per-key keys: [id], greatest: amount  -- step 3 (DropOldestDuplicates)',
    'in one pass over each batch:',
    '  next := (amount + 1)  -- step 4 (SelectColumnsWithExpressions)',
    'result: next int',
  ]);
});
