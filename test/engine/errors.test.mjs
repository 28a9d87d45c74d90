import { FlintheadError, transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, failureOf, selecting } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const input = table('amount string, Name string, NAME string', [['x', 'a', 'b']]);
const failingAtRunTime = { type: 'FilterRecords', filterCondition: 'int(amount) > 0' };

test.each([
  [{ type: 'CastColums' }, 'UNKNOWN_STEP', 'step 2: There is no step `CastColums`. Did you mean `CastColumns`?'],
  [
    { type: 'FilterRecords', filterCondtion: 'true' },
    'INVALID_OPTION',
    'step 2 (FilterRecords): There is no option `filterCondtion`. Did you mean `filterCondition`?',
  ],
  [{ type: 'FilterRecords' }, 'INVALID_OPTION', '`filterCondition` is missing'],
  [{ type: 'GenerateMd5Column', colName: 'k', colList: 'amount' }, 'INVALID_OPTION', '`colList` must be a list'],
  [{ type: 'CastColumns', columnDataTypeMapper: { amont: 'int' } }, 'UNRESOLVED_COLUMN', 'Did you mean `amount`?'],
  [
    { type: 'CastColumns', columnDataTypeMapper: { amount: 'dubble' } },
    'UNSUPPORTED_DATATYPE',
    'Did you mean `double`?',
  ],
  [
    { type: 'MergeIntoTarget', target: 'histroy', joinCols: ['amount'] },
    'TABLE_OR_VIEW_NOT_FOUND',
    'Did you mean `history`?',
  ],
  [selecting('uper(amount)'), 'UNRESOLVED_ROUTINE', 'Did you mean `upper`?'],
  [selecting('name'), 'AMBIGUOUS_REFERENCE', '`Name` or `NAME`'],
  [selecting('amount', 'Name AS amount'), 'COLUMN_ALREADY_EXISTS', '`amount` and `Name`'],
  [selecting('1 + upper(amount'), 'PARSE_SYNTAX_ERROR', 'At position 17:\n  1 + upper(amount\n                  ^'],
  [selecting('1 +\n  amout'), 'UNRESOLVED_COLUMN', 'At line 2, position 3:'],
  [selecting('(SELECT 1)'), 'UNSUPPORTED_FEATURE', 'Subqueries'],
])('a wrong step fails before any row is read: %j', async (step, code, words) => {
  const error = await failureOf(transform(input, [failingAtRunTime, step], { ansi: true, tables: { history: input } }));
  expect(error).toBeInstanceOf(FlintheadError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
});

test.each([
  [{ thread: 2 }, 'Did you mean `threads`?'],
  [{ threads: 0 }, 'whole number'],
  [{ timeZone: 'Mars/Base' }, 'Mars/Base'],
  [{ tables: { other: [] } }, '`other` must be a Table'],
])('wrong options are refused: %j', async (options, words) => {
  expect((await failureOf(transform(input, [], options))).message).toContain(words);
});

test('different expressions to which Spark gives one name are numbered', async () => {
  const { schema } = await transform(input, [selecting('1 + 1', '1 + 1L')]);
  expect(schema.names).toEqual(['(1 + 1)', '(1 + 1)_2']);
});

test('types and options may be spelled in any case', async () => {
  const steps = [
    {
      type: 'filter-records-transformer',
      filter_condition: "`NAME` = 'b' /* a /* nested */ comment */ -- and another",
    },
  ];
  expect(rowsOf(await transform(input, steps))).toEqual([['x', 'a', 'b']]);
});

test.each([
  "if(amount = 'x', 0, int(amount))",
  "CASE WHEN amount = 'x' THEN 0 WHEN int(amount) > 0 THEN 1 END",
  'coalesce(0, int(amount))',
  "int(amount <> 'x' AND int(amount) > 0)",
  'coalesce(nullif(1, length(amount)) + int(amount), 0)',
])('a branch cannot fail on rows that do not take it: %s', async (expression) => {
  const values = await evaluate(table('amount string', [['x'], ['12']]), expression, { ansi: true });
  expect(values[0]).toBe(0);
});
