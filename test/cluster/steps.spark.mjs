// Every step, and then harder pipelines, give the same rows and types on Spark as here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { toSql, transform } from 'flinthead';
import { afterAll, describe, expect, test } from 'vitest';
import { loadDefinitions } from '../../scripts/definitions.mjs';
import { exampleStep } from '../../scripts/step-reference.mjs';
import { toJson } from '../spark/compare.mjs';
import { selecting } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';
import { FAILING, PIPELINES, QUOTING } from './cases.mjs';
import { recordings, selectLists } from './recorded.mjs';

const { STEPS } = await loadDefinitions();
const LOOKUPS = ['TimeZone', 'CountryToAlphaCode'];

const python = spawn('.venv/bin/python', ['test/cluster/answer.py'], {
  env: { ...process.env, PYTHONPATH: 'spark' },
  stdio: ['pipe', 'pipe', 'inherit'],
});
const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
const exit = once(python, 'exit');
afterAll(async () => {
  python.stdin.end();
  expect(await exit).toEqual([0, null]);
}, 60_000);

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const encode = (rows) => Buffer.from(tableToIPC(rows, 'stream')).toString('base64');

async function onSpark({ input, steps, tables = {}, ansi = false, timeZone = 'UTC' }, way) {
  const schemas = mapValues(tables, ({ schema }) => schema);
  const sql = way === 'SQL' ? await toSql(input.schema, steps, { tables: schemas, ansi, timeZone }) : undefined;
  python.stdin.write(
    `${JSON.stringify({ input: encode(input), tables: mapValues(tables, encode), steps, ansi, timeZone, sql })}\n`,
  );
  const reply = JSON.parse((await replies.next()).value);
  if (reply.error) throw new Error(reply.error);
  return tableFromIPC(Buffer.from(reply.table, 'base64'));
}

const here = ({ input, steps, tables, ansi, timeZone }) => transform(input, steps, { tables, ansi, timeZone });

async function expectSame(pipeline, way) {
  const shown = (result) => {
    const rows = rowsOf(result).map(toJson);
    return { schema: schemaOf(result), rows: pipeline.isOrdered ? rows : rows.sort() };
  };
  const wanted = shown(await here(pipeline));
  expect(wanted.rows).not.toEqual([]);
  expect(shown(await onSpark(pipeline, way))).toEqual(wanted);
}

test.each(STEPS.map((step) => [step.types[0], step]))('the example of %s', (type, step) => {
  const tableOf = ({ schema, rows }) => table(schema, rows);
  const { input, tables = {} } = step.example;
  // Its example infers the schema from the rows, which no query can.
  const given = type === 'ConvertJSONStringToStruct' ? { schemaDDL: 'city STRING, zip BIGINT' } : {};
  const steps = [{ ...exampleStep(step), ...given }];
  return expectSame(
    { input: tableOf(input), tables: mapValues(tables, tableOf), steps },
    LOOKUPS.includes(type) ? 'package' : 'SQL',
  );
});

describe('pipelines', () => {
  test.each(Object.entries(PIPELINES))('%s', (_, pipeline) => expectSame(pipeline, 'package'));
});

describe.each(['SQL', 'package'])('quoting, by way of the %s', (way) => {
  test.each(Object.entries(QUOTING))('%s', (_, pipeline) => expectSame(pipeline, way));
});

describe('failures', () => {
  test.each(Object.entries(FAILING))('%s', async (_, pipeline) => {
    await expect(here(pipeline)).rejects.toThrow(pipeline.message);
    await expect(onSpark(pipeline, 'package')).rejects.toThrow(pipeline.message);
  });
});

describe('recorded expressions, in a session of the other mode and another zone', () => {
  test.each(recordings().flatMap(selectLists))('$title', ({ schema, rows, options, items }) =>
    expectSame({ input: table(schema, rows), steps: [selecting(...items)], ...options, isOrdered: true }, 'package'),
  );
});
