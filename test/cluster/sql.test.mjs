// The printer, without Spark.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { customStep, toSql, transform } from 'flinthead';
import { expect, test } from 'vitest';
import { resultOf } from '../spark/compare.mjs';
import { folderWith } from '../support/files.mjs';
import { failureOf, forAll, selecting } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';
import { chosen, recordings } from './recorded.mjs';

/** Runs a query that is a chain of select lists, each item of which stands on a line, as steps. */
function runSql(input, sql, options) {
  const lists = sql
    .split(/^ *SELECT\n/m)
    .slice(1)
    .map((text) => text.split(/\n *FROM /)[0].split(',\n'));
  return transform(
    input,
    lists.map((items) => selecting(...items)),
    options,
  );
}

test.each(recordings().map((each) => [each.name, each]))(
  'printing keeps the meaning of the expressions in %s',
  async (_, { schema, rows, answers }) => {
    const valid = answers.filter(({ error }) => !error);
    const found = [];
    for (const { expression, options, failures = {} } of chosen(valid)) {
      const input = table(
        schema,
        rows.filter((_, index) => !(index in failures)),
      );
      const steps = [selecting(expression)];
      const sql = await toSql(input.schema, steps, options).catch(String);
      const [wanted, got] = [transform(input, steps, options), runSql(input, sql, options)].map((run) =>
        run.then(resultOf, String),
      );
      if (JSON.stringify(await wanted) !== JSON.stringify(await got))
        found.push(`${expression}: ${JSON.stringify(await got).slice(0, 300)}`);
    }
    expect(valid).not.toEqual([]);
    expect(found).toEqual([]);
  },
);

test('a text stays that text, on one line and free of variables', () => {
  const pieces = fc.constantFrom(
    "'",
    '"',
    '`',
    '\\',
    '${x}',
    '$',
    '{',
    '--',
    '/*',
    '\n',
    '\0',
    '\u2028',
    '%',
    '_',
    'u0041',
    '😀',
  );
  const input = table('id int', [[1]]);
  return forAll(fc.string({ unit: pieces }), async (text) => {
    const sql = await toSql('id int', [{ type: 'AddColumn', columnName: 'text', columnValue: text }]);
    expect(sql).not.toContain('${');
    expect(rowsOf(await runSql(input, sql))).toEqual([[1, text]]);
  });
});

test('the text grows in step with the plan', async () => {
  const doubling = {
    type: 'AddColumnWithExpression',
    columnName: 'n',
    columnExpression: 'n + n',
    replaceExisting: true,
  };
  const merging = { type: 'MergeIntoTarget', target: 'old', joinCols: ['n'] };
  const lengthOf = async (count) =>
    (await toSql('n int', Array(count).fill([doubling, merging]).flat(), { tables: { old: 'n int' } })).length;
  expect(await lengthOf(1000)).toBeLessThan(12 * (await lengthOf(100)));
  const nested = Array(40)
    .fill()
    .reduce((inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`, 'n');
  expect((await toSql('n int', [selecting(`${nested} AS m`)])).length).toBeLessThan(2 * nested.length);
});

test('the present is that of the query, not of its printing', async () => {
  const sql = await toSql('n int', [
    selecting('now() a', "DATE 'today' b", "timestamp('now') c", 'unix_timestamp() d'),
  ]);
  expect(sql).toMatch(/now\(\)[^]*CAST\('today' AS DATE\)[^]*'now'[^]*unix_timestamp\(\)/);
});

test.each([
  [{ type: 'TimeZone', latitudeCol: 'n', longitudeCol: 'n' }, /^step 1 \(TimeZone\).*flinthead_spark/],
  [
    { type: 'ConvertJSONStringToStruct', columnName: 's' },
    /^step 1 \(ConvertJSONStringToStruct\).*Give the step its schema/,
  ],
  [customStep((batch) => batch), /^step 1 \(Custom\): A custom step/],
  [{ type: 'Union', tables: [table('n int, s string', [])] }, /A table without a name/],
  [{ type: 'Limit', count: 2 ** 31 }, /^step 1 \(Limit\)/],
])('what SQL cannot say is refused by name: %#', async (step, message) => {
  expect(await failureOf(toSql('n int, s string', [step]))).toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringMatching(message),
  });
});

test.each([{ tables: { INPUT: 'n int' } }, { inputName: '' }, { onCastFailure: 'fail' }])(
  'the options %j are refused',
  async (options) => {
    expect((await failureOf(toSql('n int', [], options))).code).toBe('INVALID_OPTION');
  },
);

test('the command prints what the API gives, and its warnings', async () => {
  const steps = [
    { type: 'DropColumns', columnNames: ['no\nne'] },
    { type: 'Union', tables: ['q1'] },
  ];
  const at = folderWith({ 'steps.json': JSON.stringify(steps), schema: 'n bigint' });
  const run = (...args) =>
    spawnSync(process.execPath, [resolve('dist/node/cli.js'), 'sql', 'steps.json', ...args], {
      cwd: at(),
      encoding: 'utf8',
    });
  const { stdout, stderr } = run('--schema', 'n int', '--table', 'q1=@schema', '--ansi', '--input-name', 'feed');
  expect(stdout).toBe(
    `${await toSql('n int', steps, { tables: { q1: 'n bigint' }, ansi: true, inputName: 'feed' })}\n`,
  );
  expect(stdout).toMatch(/^-- Needs spark.sql.ansi.enabled=true\n.*\n-- Warning: .*no\\u000ane.*\nWITH q2 AS/);
  expect(stderr).toMatch(/^warning: step 1 \(DropColumns\)/);
  expect(run().status).toBe(2);
});
