// One engine on one workload, in a process of its own: node race-one.mjs ENGINE WORKLOAD ROWS THREADS VERIFIES
import { dataPath, loadTable } from './data.mjs';
import { digest } from './plain-values.mjs';
import { measure } from './timing.mjs';
import { WORKLOADS } from './workloads.mjs';

const [engineName, name, rows, threads, verifies] = process.argv.slice(2);
const { prepare } = await import(`./engines/${engineName}.mjs`);
const workload = WORKLOADS[name];
const load = (table) => loadTable(table, Number(rows));
const files = workload.file && {
  input: dataPath('orders', rows, workload.file),
  output: dataPath(`out-${engineName}`, rows, 'parquet'),
};

const job = await prepare({ name, ...workload, load, ...files, threads: Number(threads) });
if (job) {
  const { result, ...times } = await measure(job.run);
  const peakMB = job.peakMB?.() ?? process.resourceUsage().maxRSS / 1024;
  // Every engine's Parquet is read by the same third party.
  const columns = async () =>
    files ? await (await import('./engines/duckdb.mjs')).parquetColumns(files.output) : await job.columns(result);
  console.log(
    JSON.stringify({ ...times, peakMB, digest: verifies === 'false' ? result?.numRows : digest(await columns()) }),
  );
} else {
  console.log('null');
}
process.exit();
