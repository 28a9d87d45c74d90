// The headline workloads in an isolated page of Chromium, on one thread and on all cores.
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launchChromium } from '../../scripts/chromium.mjs';
import { ISOLATED, serve } from '../../scripts/static-server.mjs';
import { tableFile } from '../data.mjs';
import { progress, table, times, whole } from '../report.mjs';
import { HEADLINE, WORKLOADS } from '../workloads.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const SITE = here('../../build/browser-bench');

async function serveSite(rows) {
  await build({
    entryPoints: { page: here('../browser-page.mjs') },
    outdir: SITE,
    bundle: true,
    splitting: true,
    format: 'esm',
    // The peers bring an apache-arrow of their own.
    alias: { 'apache-arrow': here('../../node_modules/apache-arrow/Arrow.dom.mjs') },
  });
  writeFileSync(`${SITE}/index.html`, '<!doctype html><script type="module" src="page.js"></script>');
  return serve({ '/': SITE, '/data/': dirname(tableFile('orders', rows)) }, { headers: ISOLATED });
}

async function measureInNewPage(browser, url, job) {
  const page = await browser.newPage();
  await page.goto(url);
  return page.evaluate((given) => globalThis.measureWorkload(given), job).finally(() => page.close());
}

async function measureBoth(browser, url, name, { rows, cores }) {
  progress(`${name} in Chromium`);
  const files = Object.fromEntries(WORKLOADS[name].tables.map((table) => [table, basename(tableFile(table, rows))]));
  const one = await measureInNewPage(browser, url, { name, files, threads: 1 });
  const all = await measureInNewPage(browser, url, { name, files, threads: cores });
  if (one.rowsOut !== all.rowsOut)
    throw new Error(`${name} gave ${one.rowsOut} rows, and ${all.rowsOut} with threads.`);
  return [name, whole(one.ms), whole(all.ms), times(one.ms / all.ms)];
}

export async function run({ rows, wanted, cores }) {
  const browser = await launchChromium();
  const site = await serveSite(rows);
  try {
    const lines = [];
    for (const name of HEADLINE.filter(wanted)) lines.push(await measureBoth(browser, site.url, name, { rows, cores }));
    return [
      `Milliseconds at ${whole(rows)} rows, on the main thread of an isolated page in Chromium ${browser.version()}:`,
      table(['workload', 'one thread', `${cores} threads`, 'speed-up'], lines),
    ].join('\n\n');
  } finally {
    site.close();
    await browser.close();
  }
}
