import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { tableFile, textFile } from './data.mjs';
import { progress, whole } from './report.mjs';
import { WORKLOADS } from './workloads.mjs';

const SCRIPT = fileURLToPath(new URL('race-one.mjs', import.meta.url));

/** Runs engines on a workload, each in its own process, and fails unless their results are equal. Without `verifies`, the digest is just flinthead's row count. */
export async function race(workload, rows, entrants, { verifies = true } = {}) {
  const { tables = [], file } = WORKLOADS[workload];
  for (const name of tables) tableFile(name, rows);
  if (file) await textFile('orders', rows, file);
  // A peer's result is checked once, and flinthead's on every number of threads.
  const isChecked = (engine, threads) => verifies && (threads === 1 || engine === 'flinthead');
  const results = entrants.map(([engine, threads]) => {
    const output = execFileSync(
      process.execPath,
      [
        '--max-old-space-size=16000',
        SCRIPT,
        engine,
        workload,
        String(rows),
        String(threads),
        String(isChecked(engine, threads)),
      ],
      { stdio: ['ignore', 'pipe', 'inherit'] },
    );
    const result = JSON.parse(output) ?? undefined;
    if (result) progress(`${workload}, ${engine} on ${threads}: ${whole(result.ms)} ms`);
    return result;
  });
  const digests = new Set(results.filter((result) => typeof result?.digest === 'string').map(({ digest }) => digest));
  if (digests.size > 1)
    throw new Error(
      `The results of ${workload} differ: ${entrants.map(([engine], index) => `${engine} ${results[index]?.digest}`).join('; ')}`,
    );
  return results;
}
