import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Table, tableFromArrays } from 'apache-arrow';
import { transform } from 'flinthead';
import { beforeAll, expect, test } from 'vitest';
import { failureOf, selecting } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const ROWS = 140_000;
const rows = Array.from({ length: ROWS }, (_, row) => [
  row,
  `key ${(row * 7919) % 30_011}`,
  row % 11 ? (row * 31) % 1009 : null,
  row % 997 ? String(row) : 'bad',
]);
const whole = table('id int, k string, n int, text string', rows);
const scraps = new Table(
  whole.schema,
  Array.from({ length: ROWS / 500 }, (_, index) => whole.batches[0].slice(500 * index, 500 * (index + 1))),
);
const target = whole.slice(50_000, 120_000);

const PIPELINE = [
  { type: 'CastColumns', columnDataTypeMapper: { text: 'int' } },
  { type: 'FilterRecords', filterCondition: 'id % 5 > 0' },
  { type: 'CastColumns', columnDataTypeMapper: { text: 'string' } },
  { type: 'DataChangeCapture', target, primaryKey: 'id' },
  { type: 'MergeIntoTarget', target, joinCols: ['id'] },
  { type: 'DropOldestDuplicates', cols: ['k', 'n'], orderByColumn: 'text' },
  { type: 'GenerateMd5Column', colName: 'hash', colList: ['k', 'n'] },
  selecting('*', 'timestamp(n) AS at'),
  { type: 'ValidFromTo', timeCol: 'at', wndCols: ['k'] },
  selecting('string(struct(*)) AS line'),
];

async function digest(input, options) {
  let report;
  const result = await transform(input, PIPELINE, { ...options, onReport: (given) => (report = given) });
  const hash = createHash('sha256');
  for (const { data } of result.batches) hash.update(data.children[0].values);
  return { hash: hash.digest('hex'), report };
}

let expected;
beforeAll(async () => {
  expected = await digest(whole, { threads: 1 });
  // No job waits for workers, so they are given time to start.
  await transform(whole, [selecting('id + 1')], { threads: 3 });
  await setTimeout(700);
});

test('results and reports are the same whatever the threads, batches and spilling', async () => {
  expect(expected.report.rowsOut).toBeGreaterThan(100_000);
  const runs = [
    [whole, { threads: 2 }],
    [scraps, { threads: 3 }],
    [scraps, { threads: 1 }],
    [whole, { threads: 2, spillAfterBytes: 1e6 }],
  ];
  // All at once, since the pool serves concurrent calls.
  expect(await Promise.all(runs.map((run) => digest(...run)))).toEqual(runs.map(() => expected));
});

test('keys meet across partitions', async () => {
  const newest = new Map();
  for (const row of rows)
    if (!newest.has(row[1]) || (row[2] ?? -1) > (newest.get(row[1])[2] ?? -1)) newest.set(row[1], row);
  const result = await transform(
    whole,
    [{ type: 'DropOldestDuplicates', cols: ['k'], orderByColumn: 'n' }, selecting('id')],
    { threads: 2 },
  );
  expect(rowsOf(result).flat()).toEqual(Array.from(newest.values(), ([id]) => id).sort((a, b) => a - b));
});

test("a worker's error keeps its class and place, and the next call works", async () => {
  const error = await failureOf(
    transform(whole, [{ type: 'CastColumns', columnDataTypeMapper: { text: 'int' } }], { threads: 2, ansi: true }),
  );
  expect(error).toMatchObject({
    code: 'CAST_INVALID_INPUT',
    message: expect.stringMatching(/^step 1 \(CastColumns\), column `text`: The string 'bad'/),
  });
  expect(await digest(whole, { threads: 2 })).toEqual(expected);
});

test('a signal stops a run', async () => {
  const controller = new AbortController();
  const running = transform(whole, PIPELINE, { threads: 2, signal: controller.signal });
  setImmediate(() => controller.abort('enough'));
  expect(await failureOf(running)).toBe('enough');
});

function inNewProcess(body) {
  const script = `
    import { tableFromArrays } from 'apache-arrow';
    import { transform } from 'flinthead';
    let workers = 0;
    process.on('worker', () => workers++);
    const run = (length) => transform(tableFromArrays({ n: new Int32Array(length) }), [{ type: 'FilterRecords', filterCondition: 'n + 1 > 0' }], { threads: 2 });
    const pause = () => new Promise((resolve) => setTimeout(resolve, 300));
    ${body}`;
  return execFileSync(
    process.execPath,
    ['--input-type=module', '--expose-gc', '--disallow-code-generation-from-strings', '-e', script],
    { encoding: 'utf8', timeout: 60_000 },
  ).trim();
}

test('a batch of a million rows keeps its rows and their order', async () => {
  const n = Int32Array.from({ length: 1_000_003 }, (_, row) => row);
  const steps = [
    { type: 'MergeIntoTarget', target: tableFromArrays({ n }), joinCols: ['n'] },
    { type: 'FilterRecords', filterCondition: 'n % 3 > 0' },
  ];
  const result = await transform(tableFromArrays({ n: Int32Array.of(1) }), steps, { threads: 2 });
  const expected = Int32Array.from([...n.filter((value) => value % 3 && value !== 1), 1]);
  expect(Buffer.from(result.getChild('n').toArray().buffer).equals(Buffer.from(expected.buffer))).toBe(true);
});

test('only a large job starts a worker, and the process ends by itself', () => {
  expect(
    inNewProcess(
      'await run(50_000); await pause(); console.log(workers); await run(1e6); await pause(); await run(1e6); console.log(workers);',
    ),
  ).toBe('0\n1');
});

test('large results are given back soon after the last call', () => {
  const held = inNewProcess(`
    const input = tableFromArrays({ n: new Float64Array(1e6) });
    const steps = [{ type: 'SelectColumnsWithExpressions', columnExpressions: ['n + 1'] }];
    const before = process.memoryUsage().arrayBuffers;
    for (let call = 0; call < 20; call++) await transform(input, steps, { threads: 1 });
    for (let round = 0; round < 6; round++) await pause().then(gc);
    console.log(process.memoryUsage().arrayBuffers - before);`);
  expect(Number(held)).toBeLessThan(1e6);
});

test('a thousand calls do not grow memory', () => {
  const growth = inNewProcess(`
    const input = tableFromArrays({ n: Int32Array.from({ length: 5000 }, (_, row) => row % 999) });
    const steps = [{ type: 'GenerateMd5Column', colName: 'key', colList: ['n'] }, { type: 'DropOldestDuplicates', cols: ['key'], orderByColumn: 'n' }];
    const usedAfter = async (calls) => {
      for (let call = 0; call < calls; call++) await transform(input, steps);
      gc();
      await pause();
      gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const before = await usedAfter(200);
    console.log((await usedAfter(1000)) - before);`);
  expect(Number(growth)).toBeLessThan(3e6);
});
