import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { failureOf, selecting } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

const feed = table('id int, n string, tags array<string>', [
  [1, '7', ['1']],
  [2, 'x', ['2']],
  [3, '9', ['3', 'y']],
  [4, null, null],
]);
const casting = { type: 'CastColumns', columnDataTypeMapper: { n: 'int', tags: 'array<int>' } };

async function run(input, steps, options) {
  const seen = {};
  const rejecting = options?.onCastFailure === 'reject' ? { onRejects: (rejects) => (seen.rejects = rejects) } : {};
  seen.result = await transform(input, steps, {
    ...options,
    ...rejecting,
    onReport: (report) => (seen.report = report),
  });
  return seen;
}

test('the report counts the values that became null, with samples', async () => {
  const { report } = await run(feed, [casting, { type: 'FilterRecords', filterCondition: 'id = 1' }]);
  expect(report).toMatchObject({ rowsIn: 4, rowsOut: 1 });
  expect(report.warnings).toEqual([
    {
      place: 'step 1 (CastColumns), column `n`',
      message: '1 value could not be cast to int and became null',
      count: 1,
      samples: ["'x'"],
    },
    {
      place: 'step 1 (CastColumns), column `tags`',
      message: '1 value could not be cast to int and became null',
      count: 1,
      samples: ["'y'"],
    },
  ]);
});

test('a constant counts once for each row that reaches it, and try_cast not at all', async () => {
  const { report } = await run(feed, [selecting("if(id > 1, cast('z' AS int), 0) AS a", 'try_cast(n AS int) AS b')]);
  expect(report.warnings.map(({ count }) => count)).toEqual([3]);
});

test('rejects keep their original values, and say why', async () => {
  const { result, rejects } = await run(feed, [casting], { onCastFailure: 'reject' });
  expect(rowsOf(result)).toEqual([
    [1, 7, [1]],
    [4, null, null],
  ]);
  expect(rowsOf(rejects)).toEqual([
    [2, 'x', ['2'], 'step 1 (CastColumns)', 'A value in column `n` could not be cast to int.'],
    [3, '9', ['3', 'y'], 'step 1 (CastColumns)', 'A value in column `tags` could not be cast to int.'],
  ]);
});

test('rejects of several steps are united by name', async () => {
  const steps = [
    selecting('id', 'CASE WHEN id > 1 THEN cast(n AS int) END AS n', "if(id = 3, 'no', '1') AS other"),
    { type: 'CastColumns', columnDataTypeMapper: { other: 'int' } },
  ];
  const { result, rejects } = await run(feed, steps, { onCastFailure: 'reject' });
  expect(rowsOf(result).map(([id]) => id)).toEqual([1, 4]);
  expect(schemaOf(rejects)).toBe(
    'id int, n string, other string, tags array<string>, reject_step string, reject_reason string',
  );
  expect(rowsOf(rejects).map((row) => row.slice(0, 4))).toEqual([
    [3, '9', 'no', null],
    [2, 'x', null, ['2']],
  ]);
});

test('rejects are the same on threads', async () => {
  const input = table(
    'n string',
    Array.from({ length: 150_000 }, (_, row) => [row % 1000 ? String(row) : `bad ${row}`]),
  );
  const steps = [{ type: 'CastColumns', columnDataTypeMapper: { n: 'int' } }];
  for (const threads of [1, 2, 2, 2]) {
    const { result, rejects } = await run(input, steps, { onCastFailure: 'reject', threads });
    expect(result.numRows).toBe(149_850);
    expect(rowsOf(rejects).map(([value]) => value)).toEqual(
      Array.from({ length: 150 }, (_, index) => `bad ${index * 1000}`),
    );
  }
});

test('the run can fail at the first, and keeps the legacy rules otherwise', async () => {
  const error = await failureOf(transform(feed, [casting], { onCastFailure: 'fail' }));
  expect(error.code).toBe('CAST_INVALID_INPUT');
  expect(error.message).toContain("step 1 (CastColumns), column `n`: The string 'x'");
  expect(rowsOf(await transform(feed, [selecting("cast('1.9' AS int)")], { onCastFailure: 'fail' }))[0]).toEqual([1]);
});

test('rejecting needs somewhere to put the rows', async () => {
  expect((await failureOf(transform(feed, [casting], { onCastFailure: 'reject' }))).message).toContain('onRejects');
});
