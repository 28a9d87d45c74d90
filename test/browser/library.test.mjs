import { build } from 'esbuild';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadDefinitions } from '../../scripts/definitions.mjs';
import { ISOLATED, serve } from '../../scripts/static-server.mjs';
import * as inNode from './pages/jobs.mjs';
import { withChromium } from './support.mjs';

const PAGES = 'test/browser/pages';
const BUNDLES = 'build/browser-tests';
const FOLDERS = { '': PAGES, '/': BUNDLES, '/geo-tz/': 'node_modules/geo-tz/data', '/dist/': 'dist' };
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const isolatedUnder = (policy) => ({ ...ISOLATED, 'Content-Security-Policy': policy });

const visit = withChromium();
let expected;

beforeAll(async () => {
  await build({
    entryPoints: [`${PAGES}/page.mjs`, `${PAGES}/worker.mjs`],
    outdir: BUNDLES,
    bundle: true,
    splitting: true,
    format: 'esm',
    alias: { vitest: `./${PAGES}/vitest.mjs` },
  });
  expected = await inNode.large(1);
  expect(expected.rows).toBeGreaterThan(40_000);
});

async function open(headers) {
  const site = await serve(FOLDERS, { headers });
  onTestFinished(site.close);
  const page = await visit(site.url);
  return {
    page,
    run: (name, ...args) => page.evaluate(([job, given]) => globalThis.jobs[job](...given), [name, args]),
  };
}

describe.each([
  ['with isolation, under a strict policy', isolatedUnder(`${STRICT}; worker-src 'self' blob:`)],
  ['without isolation', {}],
])('%s', (_, headers) => {
  test('the step tests pass', async () => {
    // These tests make tables with apache-arrow's builders, which the policy would bar.
    const { page, run } = await open({ ...headers, 'Content-Security-Policy': '' });
    expect(await page.evaluate('crossOriginIsolated')).toBe('Cross-Origin-Opener-Policy' in headers);
    const { count, failures } = await run('suites');
    expect(failures).toEqual([]);
    expect(count).toBeGreaterThan(100);
  });

  test("every step's example gives what it gives in Node", async () => {
    const examples = (await loadDefinitions()).STEPS.map(({ types: [type], example }) => ({ type, ...example }));
    expect(await (await open(headers)).run('examples', examples)).toEqual(await inNode.examples(examples));
  });

  test('every format goes out by a stream and comes back', async () => {
    const { run } = await open(headers);
    const rows = [
      { name: 'Zoë, "Z"', size: 1.5 },
      { name: '東京', size: null },
    ];
    const text = ['csv', 'tsv', 'json', 'jsonl'].flatMap((format) => [{ format }, { format, compression: 'gzip' }]);
    const binary = ['parquet', 'arrow', 'arrows'].flatMap((format) =>
      ['none', 'lz4', 'zstd'].map((compression) => ({ format, compression })),
    );
    for (const options of [...text, ...binary, { format: 'parquet' }, { format: 'parquet', compression: 'gzip' }])
      expect(await run('roundTrip', rows, options), JSON.stringify(options)).toEqual([rows, rows]);
    for (const bytes of [Buffer.from('a\ncafé', 'latin1'), Buffer.from('\ufeffa\ncafé', 'utf16le')])
      expect(await run('readBytes', [...bytes])).toEqual([{ a: 'café' }]);
  });
});

describe('threads', () => {
  test.each([
    ['an isolated page', ['largeOnTwoThreads']],
    ['a Web Worker', ['inWorker', 'largeOnTwoThreads']],
  ])('%s shares a large job with workers', async (_, call) => {
    const { run } = await open(isolatedUnder(`${STRICT}; worker-src 'self' blob:`));
    expect(await run(...call)).toEqual({ ...expected, usedWorkers: true });
  });

  test('other pages and their Web Workers use one thread, and warn only if more were asked for', async () => {
    const { run } = await open({});
    expect(await run('large')).toEqual(expected);
    expect(await run('inWorker', 'large')).toEqual(expected);
    expect(await run('large', 2)).toEqual({
      ...expected,
      warnings: [expect.stringContaining('not cross-origin isolated')],
    });
  });

  test('a policy that bars workers leaves the work to one thread, and the report says so', async () => {
    const { run } = await open(isolatedUnder(STRICT));
    expect(await run('largeOnTwoThreads')).toEqual({
      ...expected,
      warnings: [expect.stringContaining('worker-src blob:')],
    });
  });

  test('a long job lets the page take turns', async () => {
    expect(await (await open({})).run('turnsDuringJob')).toBeGreaterThan(3);
  });
});

describe('time zones', () => {
  const BY_A_BORDER = [47.5596, 7.5886];
  const refusal = (text) => ({ code: 'LOOKUP_DATA_NOT_FOUND', message: expect.stringContaining(text) });

  test('are read by range from the given URL, and from nowhere without one', async () => {
    const { page, run } = await open({});
    const ranges = [];
    page.on('request', (request) => request.url().includes('.dat') && ranges.push(request.headers().range));
    expect(await run('zoneOf', ...BY_A_BORDER)).toEqual(refusal('`timeZoneDataUrl`'));
    expect(await run('zoneOf', ...BY_A_BORDER, { timeZoneDataUrl: 'elsewhere' })).toEqual(refusal('answered 404'));
    expect(await run('zoneOf', ...BY_A_BORDER, { timeZoneDataUrl: 'geo-tz?v=1' })).toBe('Europe/Zurich');
    expect(ranges).toEqual([expect.stringMatching(/^bytes=\d+-\d+$/)]);
  });

  test('a server that ignores ranges is named as the cause', async () => {
    const { page, run } = await open({});
    await page.route('**/*.dat', (route) => route.fulfill({ body: 'the whole file' }));
    expect(await run('zoneOf', ...BY_A_BORDER, { timeZoneDataUrl: 'geo-tz' })).toEqual(refusal('ignores HTTP ranges'));
  });
});

test('inputs may lie in shared memory', async () => {
  expect(await (await open(ISOLATED)).run('fromSharedMemory')).toEqual(Array(3).fill([{ a: 'é' }]));
});

test('a path is refused, with what to give instead', async () => {
  expect(await (await open({})).run('withPaths')).toEqual([
    { code: 'UNSUPPORTED_FEATURE', message: expect.stringContaining('Blob') },
    { code: 'UNSUPPORTED_FEATURE', message: expect.stringContaining('WritableStream') },
  ]);
});

test('a policy that bars WebAssembly is named as the cause', async () => {
  const { run } = await open({ 'Content-Security-Policy': "default-src 'self'" });
  expect(await run('smallest')).toEqual({ code: 'WASM_UNAVAILABLE', message: expect.stringContaining('must allow') });
});

test("precompiled kernels are used, if they are this build's", async () => {
  const { run } = await open({});
  expect(await run('precompiled')).toBe('1');
  await expect((await open({})).run('precompiled', [...Buffer.from('\0asm\x01\0\0\0')])).rejects.toThrow(
    'this release',
  );
});
