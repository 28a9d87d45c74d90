import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.mjs';

const COMMAND = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.flinthead);

const merge = (at, line, input) =>
  spawnSync(process.execPath, [COMMAND, 'merge', ...line.split(' ')], { cwd: at(), input, encoding: 'utf8' });

test('merge puts standard input through a pipeline, and prints and reports its counts', () => {
  const at = folderWith({
    'all.csv': 'id,region,n\n1,a,1\n1,b,1\n',
    'big.json': JSON.stringify([{ type: 'FilterRecords', filterCondition: 'n > 1' }]),
  });
  const input = 'id,region,n\n1,b,2\n2,a,3\n3,a,0\n,a,4\n';
  expect(merge(at, '- all.csv --on id,region --pipeline big.json --report report.json', input)).toMatchObject({
    status: 0,
    stdout: '1 row inserted, 1 row updated, 1 row discarded\n',
    stderr: expect.stringContaining('all.csv: 1 row discarded for a null key'),
  });
  expect(readFileSync(at('all.csv'), 'utf8')).toBe('id,region,n\n1,a,1\n1,b,2\n2,a,3\n');
  expect(JSON.parse(readFileSync(at('report.json'), 'utf8'))).toMatchObject({ inserted: 1, updated: 1, discarded: 1 });
});

test('merge without a key is wrong usage', () => {
  expect(merge(folderWith(), 'a.csv table')).toMatchObject({ status: 2, stderr: expect.stringContaining('--on') });
});
