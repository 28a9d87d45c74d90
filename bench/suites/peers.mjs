// flinthead against its five peers, on one thread and on all cores.
import { writeFileSync } from 'node:fs';
import { barChart } from '../chart.mjs';
import { installPeers } from '../install.mjs';
import { race } from '../race.mjs';
import { table, times, whole } from '../report.mjs';
import { geometricMean, middle } from '../timing.mjs';
import { HEADLINE, WORKLOADS } from '../workloads.mjs';

const best = (...results) => Math.min(...results.filter(Boolean).map(({ ms }) => ms));

const TARGETS = [
  { against: 'best pure JS, one thread', ratio: 'pure', first: 5, tuned: 10, each: 1.5 },
  { against: 'DuckDB-Wasm, one thread', ratio: 'wasm', first: 3, tuned: 6, each: 2 },
  { against: 'best native, one thread each', ratio: 'native', first: 1.5, tuned: 3, each: 1 },
  { against: 'flinthead on one thread, for all cores', ratio: 'threads', first: 1, tuned: 1.5, each: 1 },
];

/** flinthead's runs are over in two seconds, which one busy spell can cover, so it runs before, between and after the peers. */
async function measureAll(name, rows, cores) {
  const ours = () =>
    race(
      name,
      rows,
      [
        ['flinthead', cores],
        ['flinthead', 1],
      ],
      { verifies: false },
    );
  const onOne = (engine) => [engine, 1];
  const before = await ours();
  const [plain, arquero, ...rest] = await race(name, rows, [
    ...['plain', 'arquero'].map(onOne),
    ['flinthead', cores],
    ...['flinthead', 'duckdb-wasm', 'duckdb', 'polars'].map(onOne),
    ['duckdb', cores],
    ['polars', cores],
  ]);
  const after = await ours();
  const [allCores, own] = [0, 1].map((index) => middle(before[index], rest[index], after[index]));
  const [wasm, duckdb, polars, ...nativeCores] = rest.slice(2);
  const bests = { pure: best(plain, arquero), wasm: best(wasm), native: best(duckdb, polars) };
  const ratios = {
    pure: bests.pure / own.ms,
    wasm: bests.wasm / own.ms,
    native: bests.native / own.ms,
    threads: own.ms / allCores.ms,
    nativeCores: best(...nativeCores) / allCores.ms,
  };
  return {
    name,
    single: [own, plain, arquero, wasm, duckdb, polars],
    parallel: [allCores, ...nativeCores],
    bests,
    ratios,
  };
}

function verdicts(headline) {
  return TARGETS.map(({ against, ratio, first, tuned, each }) => {
    const all = headline.map(({ ratios }) => ratios[ratio]);
    const verdict = (value, bar) => `${bar}×: ${value >= bar ? 'met' : 'missed'}`;
    const [mean, least] = [geometricMean(all), Math.min(...all)];
    return [
      against,
      times(mean),
      verdict(mean, first),
      verdict(mean, tuned),
      `${times(least)} (${headline[all.indexOf(least)].name})`,
      verdict(least, each),
    ];
  });
}

export async function run({ rows, wanted, cores, write }) {
  installPeers();
  const results = [];
  for (const name of Object.keys(WORKLOADS).filter(wanted)) results.push(await measureAll(name, rows, cores));
  const headline = results.filter(({ name }) => HEADLINE.includes(name));
  if (write) {
    const groups = headline.map(({ name, single, bests }) => [
      name,
      [single[0].ms, bests.pure, bests.wasm, bests.native],
    ]);
    writeFileSync(
      new URL('../../docs/speed.svg', import.meta.url),
      barChart(['flinthead', 'best pure JS', 'DuckDB-Wasm', 'best native'], groups),
    );
  }
  const engines = ['flinthead', 'plain JS', 'Arquero', 'DuckDB-Wasm', 'DuckDB', 'Polars'];
  return [
    `Milliseconds at ${whole(rows)} rows on one thread, and the best peer's time over flinthead's:`,
    table(
      ['workload', ...engines, 'pure JS', 'Wasm', 'native'],
      results.map(({ name, single, ratios }) => [
        name,
        ...single.map((result) => whole(result?.ms)),
        ...[ratios.pure, ratios.wasm, ratios.native].map(times),
      ]),
    ),
    `On all ${cores} cores, with the cores that flinthead's process kept busy, and its first call in a new process on one thread:`,
    table(
      ['workload', 'flinthead', 'DuckDB', 'Polars', 'speed-up', 'native', 'busy on one', 'busy on all', 'cold call'],
      results.map(({ name, single, parallel, ratios }) => [
        name,
        ...parallel.map((result) => whole(result?.ms)),
        times(ratios.threads),
        times(ratios.nativeCores),
        ...[single[0], parallel[0]].map(({ busyCores }) => (WORKLOADS[name].file ? '' : busyCores.toFixed(2))),
        whole(single[0].cold),
      ]),
    ),
    'Peak memory of each process on one thread, in MB, with its loaded data and all uncollected results:',
    table(
      ['workload', ...engines],
      results.map(({ name, single }) => [name, ...single.map((result) => whole(result?.peakMB))]),
    ),
    ...(headline.length
      ? [
          `Targets, over ${headline.length} workloads:`,
          table(['against', 'geometric mean', 'first bar', 'tuned bar', 'least', 'bar for each'], verdicts(headline)),
        ]
      : []),
  ].join('\n\n');
}
