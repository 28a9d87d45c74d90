import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/files.mjs';

const { bin, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const COMMAND = resolve(bin.flinthead);
const FILES = {
  'none.json': '[]',
  'big.json': JSON.stringify([{ type: 'FilterRecords', filterCondition: 'amount > 20' }]),
  'cast.json': JSON.stringify([{ type: 'CastColumns', columnDataTypeMapper: { n: 'int' } }]),
  'orders.csv': 'id,amount,zip code\n1,10.5,00420\n2,30.25,00421\n',
};
const MANY_ROWS = `a,b\n${`1,${'x'.repeat(200)}\n`.repeat(50_000)}`;

function start(at, line) {
  const child = spawn(process.execPath, [COMMAND, ...line.split(' ').filter(Boolean)], { cwd: at() });
  child.stdin.on('error', () => {});
  return child;
}

async function outcomeOf(child) {
  const [out, err, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, out, err };
}

function flinthead(at, line, input = '') {
  const child = start(at, line);
  child.stdin.end(input);
  return outcomeOf(child);
}

test('run prints JSON Lines to a pipe, and a summary beside them', async () => {
  expect(await flinthead(folderWith(FILES), 'run big.json - --threads 1', FILES['orders.csv'])).toEqual({
    status: 0,
    out: '{"id":2,"amount":30.25,"zip code":"00421"}\n',
    err: expect.stringMatching(/^2 rows in, 1 row out/),
  });
});

test('run sets aside malformed records and failed casts, and reports them', async () => {
  const at = folderWith({ ...FILES, 'in.csv': 'id,n\n1,7\n2\n3,x\n' });
  const line = 'run cast.json in.csv -o in.csv --on-cast-failure reject --rejects bad.csv --report report.json';
  expect(await flinthead(at, line)).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringContaining('2 records went to bad.csv'),
  });
  expect(readFileSync(at('in.csv'), 'utf8')).toBe('id,n\n1,7\n');
  expect(readFileSync(at('bad.csv'), 'utf8')).toMatch(
    /^id,n,reject_step,reject_reason,reject_file,reject_line,reject_record\n3,x,.*\n,,,.*,in.csv,3,2\n$/,
  );
  expect(JSON.parse(readFileSync(at('report.json'), 'utf8'))).toMatchObject({ rowsIn: 2, rowsOut: 1, rejected: 2 });
});

test.each([
  ['schema orders.csv', 0, 'id int,\namount double,\n`zip code` string\n'],
  ['explain big.json orders.csv', 0, 'FilterRecords'],
  ['--version', 0, version],
  ['run --help', 0, '--time-zone ZONE'],
  ['run cast.json orders.csv', 1, 'step 1 (CastColumns)'],
  ['run big.json missing.csv', 1, 'missing.csv: Cannot read it'],
  ['rnu', 2, 'Did you mean `run`?'],
  ['run big.json', 2, 'Give an INPUT'],
  ['run big.json orders.csv --thread 2', 2, 'Did you mean `--threads`?'],
  ['run big.json orders.csv --threads 0', 2, '`threads` must be'],
  ['run big.json orders.csv --report orders.csv', 2, 'a file of its own'],
])('%s ends with %i', async (line, status, words) => {
  const said = expect.stringContaining(words);
  expect(await flinthead(folderWith(FILES), line)).toEqual(
    status ? { status, out: '', err: said } : { status, out: said, err: '' },
  );
});

test('a closed pipe ends the run quietly', async () => {
  const child = start(folderWith({ ...FILES, 'many.csv': MANY_ROWS }), 'run none.json many.csv --to csv --threads 1');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'])(
  '%s leaves the old output whole',
  async (signal) => {
    const at = folderWith({ 'none.json': '[]', 'out.csv': 'old' });
    const child = start(at, 'run none.json - -o out.csv --threads 1');
    child.stdin.write(MANY_ROWS);
    await expect.poll(() => readdirSync(at()).length, { timeout: 60_000 }).toBe(3);
    child.kill(signal);
    expect(await once(child, 'close')).toEqual(signal === 'SIGINT' ? [130, null] : [null, signal]);
    expect([readFileSync(at('out.csv'), 'utf8'), readdirSync(at()).length]).toEqual([
      'old',
      signal === 'SIGINT' ? 2 : 3,
    ]);
  },
);

test.skipIf(process.platform === 'win32')('a disk without room leaves the old output whole', async () => {
  const at = folderWith({ 'none.json': '[]', 'many.csv': MANY_ROWS.slice(0, 4 + 203 * 999), 'out.csv': 'old' });
  const script = 'ulimit -f 64; exec "$0" "$1" run none.json many.csv -o out.csv';
  const { status, err } = await outcomeOf(spawn('sh', ['-c', script, process.execPath, COMMAND], { cwd: at() }));
  expect([status, err]).toEqual([1, expect.stringContaining('out.csv: Cannot write it')]);
  expect([readFileSync(at('out.csv'), 'utf8'), readdirSync(at()).length]).toEqual(['old', 3]);
});

test("a checkpoint without an input requests its URL, and sorts the answer's fields", async () => {
  const server = createServer(({ url, headers }, response) =>
    response.end(JSON.stringify([{ url, key: headers['x-key'] }])),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const request = {
    url: `http://127.0.0.1:${server.address().port}/items?a=1`,
    headers: { 'X-Key': 'k' },
    'query-params': { q: 'x&y z' },
  };
  const at = folderWith({ 'checkpoint.json': JSON.stringify({ data: { 'data-request': request } }) });
  expect(await flinthead(at, 'run checkpoint.json -q')).toEqual({
    status: 0,
    out: '{"key":"k","url":"/items?a=1&q=x%26y%20z"}\n',
    err: '',
  });
});

test('a job keeps its compiled code for the next, and replaces a cache that is cut short', () => {
  const at = folderWith({ ...FILES, 'package.json': '{ "type": "module" }' });
  for (const name of readdirSync(dirname(COMMAND)).filter((file) => /^(cli\.js|.*\.cjs)$/.test(file)))
    copyFileSync(join(dirname(COMMAND), name), at(name));
  const run = () =>
    String(execFileSync(process.execPath, ['cli.js', 'run', 'big.json', 'orders.csv', '-q'], { cwd: at() }));
  const rows = run();
  const [cache] = readdirSync(at())
    .filter((name) => name.endsWith('.cache'))
    .map((name) => at(name));
  const { ino } = statSync(cache);
  expect([run(), statSync(cache).ino]).toEqual([rows, ino]);
  truncateSync(cache, 5000);
  expect(run()).toBe(rows);
  expect(statSync(cache).size).toBeGreaterThan(5000);
});
