import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ISOLATED, serve } from '../../scripts/static-server.mjs';
import { withChromium } from '../browser/support.mjs';
import { EXPECTED, expectToRunInNode, install, run, temporaryFolder } from './project.mjs';
import { browserSizes } from './sizes.mjs';

const TOOLS = ['vite@8', 'webpack@5', 'webpack-cli@6', 'esbuild@0.28', 'publint@0.3', '@arethetypeswrong/cli@0.18'];
const MAX_CORE_BYTES = 250_000;

const [packed, project] = [temporaryFolder(), temporaryFolder()];
const within = (...path) => join(project, ...path);
const tool = (name, ...args) => run(project, `node_modules/.bin/${name}`, ...args);
const visit = withChromium();
let tarball;

beforeAll(async () => {
  await run('.', 'npm', 'pack', '--pack-destination', packed);
  tarball = join(packed, readdirSync(packed)[0]);
  await install(project, tarball, ...TOOLS);
});

test('the API and the command run a threaded pipeline with a time zone', () => expectToRunInNode(project));

describe('with no configuration, it works in', () => {
  async function expectToWork(url) {
    const page = await visit(url);
    await page.waitForFunction(() => document.body.textContent.trim());
    expect(JSON.parse(await page.textContent('body'))).toEqual(EXPECTED);
  }

  async function expectBundleToWork(folder) {
    const folders = { '/': within(folder), '/geo-tz/': within('node_modules/geo-tz/data') };
    const site = await serve(folders, { headers: ISOLATED });
    onTestFinished(site.close);
    await expectToWork(site.url);
  }

  test('Vite, in development', async () => {
    mkdirSync(within('assets'));
    symlinkSync(within('node_modules/geo-tz/data'), within('assets/geo-tz'));
    const { createServer } = await import(pathToFileURL(createRequire(within('.', 'main.js')).resolve('vite')));
    const server = await createServer({
      root: project,
      publicDir: 'assets',
      logLevel: 'warn',
      server: { host: '127.0.0.1', headers: ISOLATED },
    });
    onTestFinished(() => server.close());
    await expectToWork((await server.listen()).resolvedUrls.local[0]);
  });

  test('Vite, built', async () => {
    await tool('vite', 'build', '--outDir', 'by-vite');
    await expectBundleToWork('by-vite');
  });

  test('webpack', async () => {
    await tool('webpack', './main.js', '--mode', 'production', '--output-path', 'by-webpack');
    writeFileSync(
      within('by-webpack/index.html'),
      '<!doctype html><meta charset="utf-8"><script defer src="main.js"></script>',
    );
    await expectBundleToWork('by-webpack');
  });

  test('esbuild', async () => {
    await tool('esbuild', 'main.js', '--bundle', '--minify', '--outdir=by-esbuild');
    cpSync(within('index.html'), within('by-esbuild/index.html'));
    await expectBundleToWork('by-esbuild');
  });
});

test('the core is at most 250 KB gzipped, and holds none of what loads on first use', async () => {
  const { core, later } = await browserSizes(project);
  const kilobytes = (bytes) => `${Math.round(bytes / 1000)} KB`;
  console.log(
    `Gzipped: the core ${kilobytes(core)}; later ${Object.entries(later)
      .map(([part, bytes]) => `${part} ${kilobytes(bytes)}`)
      .join(', ')}.`,
  );
  expect(core).toBeLessThanOrEqual(MAX_CORE_BYTES);
  expect(Object.keys(later).filter((part) => later[part] === 0)).toEqual([]);
});

test('publint and attw find no fault', async () => {
  expect((await tool('publint', 'run', tarball, '--strict')).stdout).toContain('All good');
  await tool('attw', tarball, '--profile', 'esm-only', '--exclude-entrypoints', 'kernels.wasm');
});

test.each([
  ['--module nodenext', false],
  ['--module preserve', true],
])('the declarations compile with %s, and skipLibCheck %s', async (module, skips) => {
  const flags = `types.ts --noEmit --strict --target es2022 ${module} --skipLibCheck ${skips}`.split(' ');
  expect((await run(project, 'node', resolve('node_modules/typescript/bin/tsc'), ...flags)).stdout).toBe('');
});

test('the declarations keep their doc comments', () => {
  const declarations = readFileSync(within('node_modules/flinthead/dist/types/src/api/transform.d.ts'), 'utf8');
  expect(declarations).toMatch(/\*\/\s*export declare function transform\(/);
});
