// The command on a CSV file of 5 GB, with its peak memory. It needs about 15 GB of free disk.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dataPath, textFile } from '../data.mjs';
import { runCommand } from '../engines/flinthead.mjs';
import { table, whole } from '../report.mjs';
import { WORKLOADS } from '../workloads.mjs';

const SIZE = 5e9;

/** Copies of the orders, each with customers of its own, so that the keys grow with the file. */
async function makeFile(path, rows) {
  const text = readFileSync(await textFile('orders', rows, 'csv'), 'latin1');
  const body = text.indexOf('\n') + 1;
  writeFileSync(path, text.slice(0, body));
  let copies = 0;
  for (; statSync(path).size < SIZE; copies++)
    appendFileSync(path, text.slice(body).replaceAll(',C00', `,C${String(copies).padStart(2, '0')}`), 'latin1');
  return copies * rows;
}

export async function run({ rows, cores }) {
  const [input, output, pipeline] = ['csv', 'out.csv', 'json'].map((extension) => dataPath('large', rows, extension));
  const { steps } = WORKLOADS.csv;
  const jobs = { 'cast, replace, filter': steps.slice(0, 3), 'DropOldestDuplicates of all rows': steps.slice(3) };
  try {
    const count = await makeFile(input, rows);
    const lines = Object.entries(jobs).map(([name, job]) => {
      writeFileSync(pipeline, JSON.stringify(job));
      const start = performance.now();
      const peakMB = runCommand(['run', pipeline, input, '-o', output]);
      return [name, whole((performance.now() - start) / 1000), whole(peakMB), (statSync(output).size / 1e9).toFixed(1)];
    });
    return `${(statSync(input).size / 1e9).toFixed(1)} GB and ${whole(count)} rows, from CSV to CSV on ${cores} cores, one run each:\n\n${table(['pipeline', 'seconds', 'peak MB', 'GB out'], lines)}`;
  } finally {
    for (const path of [input, output, pipeline]) rmSync(path, { force: true });
  }
}
