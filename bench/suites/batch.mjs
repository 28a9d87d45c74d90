// Whole processes from file to file, on TPC-H's tables. The engines take turns, and their outputs must agree.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { JOBS } from '../batch/jobs.mjs';
import { progress, table, times, whole } from '../report.mjs';
import { geometricMean, median } from '../timing.mjs';

const here = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const PYTHON = here('data/venv/bin/python');
const PEERS = ['DuckDB', 'Polars', 'delta-rs'];

const python = (script, ...args) =>
  execFileSync(PYTHON, ['-B', here(`batch/${script}`), ...args], { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });

function prepare(scale) {
  const data = here(`data/tpch-${scale}`);
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', here('data/venv')]);
  execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', '-r', here('batch/requirements.txt')], { stdio: 'pipe' });
  if (!existsSync(`${data}/ready`)) {
    rmSync(data, { recursive: true, force: true });
    python('prepare.py', data, String(scale));
  }
  mkdirSync(`${data}/out`, { recursive: true });
  return data;
}

function commandOf(engine, name, data, output) {
  if (engine !== 'flinthead') return [PYTHON, '-B', here('batch/peers.py'), engine, name, data, output];
  const { input, steps, tables = {}, flags = [], mergeOn } = JOBS[name];
  const command = [process.execPath, here('../dist/node/cli.js')];
  if (mergeOn) return [...command, 'merge', `${data}/${input}`, output, '--on', mergeOn, '-q'];
  const pipeline = `${data}/out/${name}.json`;
  writeFileSync(pipeline, JSON.stringify(steps));
  const named = Object.entries(tables).flatMap(([table, path]) => ['--table', `${table}=${data}/${path}`]);
  return [...command, 'run', pipeline, `${data}/${input}`, '-o', output, '-q', ...named, ...flags];
}

function race(name, data, runs) {
  const { output: extension = 'parquet', mergeOn } = JOBS[name];
  const engines = ['flinthead', ...(mergeOn ? ['delta-rs'] : ['DuckDB', 'Polars'])];
  const outputOf = (engine) => `${data}/out/${engine}.${extension}`;
  const samples = new Map(engines.map((engine) => [engine, []]));
  for (let run = 0; run < runs; run++) {
    for (const engine of engines) {
      rmSync(outputOf(engine), { recursive: true, force: true });
      if (mergeOn) cpSync(`${data}/orders.delta`, outputOf(engine), { recursive: true });
      const printed = python('measure.py', ...commandOf(engine, name, data, outputOf(engine)));
      samples.get(engine).push(printed.split(' ').map(Number));
    }
  }
  const checksums = python('checksum.py', name, ...engines.map(outputOf)).trim();
  if (new Set(checksums.split('\n')).size > 1) throw new Error(`The outputs of ${name} differ:\n${checksums}`);
  const resultOf = (engine) => ({
    seconds: median(samples.get(engine).map(([seconds]) => seconds)),
    peak: Math.max(...samples.get(engine).map(([, peak]) => peak)),
    size: mergeOn ? NaN : statSync(outputOf(engine)).size,
  });
  return new Map(engines.map((engine) => [engine, resultOf(engine)]));
}

export function run({ wanted, scale, runs }) {
  const data = prepare(scale);
  const ratios = [];
  const rows = Object.keys(JOBS)
    .filter(wanted)
    .map((name) => {
      const results = race(name, data, runs);
      const [ours, ...peers] = results.values();
      const least = (figure) => Math.min(...peers.map((peer) => peer[figure]));
      ratios.push(least('seconds') / ours.seconds);
      progress(`${name}: ${times(ratios.at(-1))}`);
      const seconds = ['flinthead', ...PEERS].map((engine) => results.get(engine)?.seconds.toFixed(2) ?? '');
      const megabytes = [ours.peak, least('peak')].map((bytes) => whole(bytes / 1e6));
      return [name, ...seconds, times(ratios.at(-1)), ...megabytes, times(ours.size / least('size'))];
    });
  const header = ['job', 'flinthead', ...PEERS, 'ratio', 'peak MB', "peers' least", 'file size'];
  return table(header, [...rows, ['geometric mean', '', '', '', '', times(geometricMean(ratios)), '', '', '']]);
}
