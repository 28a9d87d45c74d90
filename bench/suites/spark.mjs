// Local PySpark, with and without its start-up. It needs test/spark/requirements.txt in .venv.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { dataPath, loadTable } from '../data.mjs';
import { parquetOf } from '../engines/row-parquet.mjs';
import { race } from '../race.mjs';
import { table, times, whole } from '../report.mjs';
import { geometricMean } from '../timing.mjs';
import { HEADLINE } from '../workloads.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function startUpOfFlinthead() {
  const start = performance.now();
  execFileSync(process.execPath, ['--input-type=module', '-e', "import 'flinthead'"], { cwd: here('../..') });
  return performance.now() - start;
}

export async function run({ rows, wanted, cores }) {
  const files = ['raw', 'orders', 'updates'].map((name) => {
    writeFileSync(dataPath(name, rows, 'parquet'), parquetOf(loadTable(name, rows)));
    return `${name}=${dataPath(name, rows, 'parquet')}`;
  });
  const names = HEADLINE.filter(wanted);
  const spark = JSON.parse(
    execFileSync(here('../../.venv/bin/python'), [here('../engines/spark.py'), String(cores), names.join(), ...files], {
      stdio: ['ignore', 'pipe', 'ignore'],
    }),
  );
  const startUp = startUpOfFlinthead();
  const results = [];
  for (const name of names) {
    const [own] = await race(name, rows, [['flinthead', cores]], { verifies: false });
    if (own.digest !== spark[name].rows)
      throw new Error(`${name} gives ${own.digest} rows, and Spark ${spark[name].rows}.`);
    results.push([own.ms, spark[name].ms, startUp + own.cold, spark.startup + spark[name].cold]);
  }
  const lines = results.map(([own, other, ownCold, otherCold], index) => [
    names[index],
    whole(own),
    whole(other),
    times(other / own),
    whole(ownCold),
    whole(otherCold),
    times(otherCold / ownCold),
  ]);
  const mean = (from) => times(geometricMean(results.map((result) => result[from + 1] / result[from])));
  return table(
    ['workload', 'flinthead', 'PySpark', 'ratio', 'flinthead from start', 'PySpark from start', 'ratio'],
    [...lines, ['geometric mean', '', '', mean(0), '', '', mean(2)]],
  );
}
