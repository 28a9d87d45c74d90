import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { compatibilityPage } from '../../scripts/compatibility-page.mjs';
import { loadDefinitions } from '../../scripts/definitions.mjs';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
].map((path) => [path, readFileSync(path, 'utf8')]);
const EXAMPLES = PAGES.flatMap(([path, text]) =>
  Array.from(text.matchAll(/```js run\n([^]*?)```/g), ([, script]) => [path, script]),
);

test.each(EXAMPLES)('an example in %s prints what its comments say', (_, script) => {
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(printed.trimEnd().split('\n')).toEqual(script.match(/(?<=^\/\/ ).*/gm));
});

test.each(PAGES)('the links of %s lead somewhere', (path, text) => {
  const targets = Array.from(text.matchAll(/\]\((?!https?:|#)([\w./-]+)(?:#[\w-]+)?\)/g), ([, target]) =>
    join(dirname(path), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test('docs/compatibility.md is current (`npm run docs` renews it)', async () => {
  expect(readFileSync('docs/compatibility.md', 'utf8')).toBe(
    compatibilityPage((await loadDefinitions()).FUNCTION_FAMILIES),
  );
});

test('`npm start` merges real airports', () => {
  const rows = execSync('npm start --silent', { encoding: 'utf8', stdio: 'pipe' }).trim().split('\n').map(JSON.parse);
  expect(rows.map(({ code }) => code)).toEqual([
    'BOS',
    '33N',
    'BID',
    'EVY',
    'GED',
    'ILG',
    'OQU',
    'PVD',
    'SFZ',
    'UUU',
    'WST',
  ]);
  expect(rows[7]).toMatchObject({
    town: 'Providence, RI',
    latitude: 41.72,
    key: expect.stringMatching(/^[\da-f]{32}$/),
  });
});
