// Empty projects outside the checkout, into which flinthead is installed as a user would.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect } from 'vitest';

export const EXPECTED = { rows: [{ id: 7, TimeZone: 'Europe/Zurich', country: 'CH' }], warnings: [] };

/** Without what `npm run` and vitest have set, which a user's shell would not have. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|NODE_ENV|VITEST)/.test(name),
  ),
);

export function run(cwd, command, ...args) {
  return promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

/** It lasts until the end of the test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'flinthead-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function install(project, ...packages) {
  cpSync('test/package/app', project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', 'apache-arrow@21', ...packages);
}

export async function expectToRunInNode(project) {
  expect(JSON.parse((await run(project, 'node', 'in-node.js')).stdout)).toEqual(EXPECTED);

  const command = ['node_modules/.bin/flinthead', 'run', 'steps.yaml', 'places.csv', '--threads', '2'];
  const { stdout, stderr } = await run(project, 'env', 'NODE_OPTIONS=--import ./count-replies.js', ...command);
  expect(stdout.trim().split('\n').map(JSON.parse)).toEqual(Array(10).fill(EXPECTED.rows[0]));
  expect(Number(/(\d+) replies\n$/.exec(stderr)[1])).toBeGreaterThan(1);
}
