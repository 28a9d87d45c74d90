// npm run bench -- [SUITE...] [--rows N] [--scale N] [--runs N] [--only REGEX] [--write]
// Prints each suite's tables. --write also puts them into docs/performance.md, and draws the README's chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';

const SUITES = [
  'peers',
  'batch',
  'floor',
  'scale',
  'shapes',
  'functions',
  'lookups',
  'startup',
  'large-file',
  'browser',
  'spark',
];
const PAGE = new URL('../docs/performance.md', import.meta.url);

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: '1000000' },
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '5' },
    only: { type: 'string', default: '' },
    write: { type: 'boolean', default: false },
  },
});
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite ${unknown}. There are: ${SUITES.join(', ')}.`);

function publish(name, text) {
  console.log(`\n${text}`);
  if (!flags.write) return;
  const page = readFileSync(PAGE, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  writeFileSync(
    PAGE,
    `${page.slice(0, page.indexOf(open) + open.length)}\n${text}\n${page.slice(page.indexOf(close))}`,
  );
}

const cores = availableParallelism();
publish(
  'machine',
  `${cpus()[0].model.trim()}, ${cores} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}, Node ${process.versions.node}.`,
);
for (const name of positionals.length ? positionals : ['peers']) {
  const { run } = await import(`./suites/${name}.mjs`);
  publish(
    name,
    await run({
      rows: Number(flags.rows),
      scale: Number(flags.scale),
      runs: Number(flags.runs),
      wanted: (label) => RegExp(flags.only).test(label),
      cores,
      write: flags.write,
    }),
  );
}
