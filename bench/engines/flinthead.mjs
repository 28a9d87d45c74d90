import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transform } from '../../dist/node/index.js';
import { arrowColumns } from '../plain-values.mjs';

const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

/** Runs the command, and gives its peak memory in megabytes. */
export function runCommand(args) {
  return (
    Number(
      execFileSync(process.execPath, ['--import', REPORT_PEAK, COMMAND, ...args], {
        stdio: ['ignore', 'pipe', 'pipe'],
      }),
    ) / 1024
  );
}

export function prepare({ tables: names, steps, load, input, output, threads }) {
  if (input) {
    // The whole command, start-up included; the peers are timed in a process that is already running.
    const pipeline = `${output}.json`;
    writeFileSync(pipeline, JSON.stringify(steps));
    let peak;
    return {
      run: () => (peak = runCommand(['run', pipeline, input, '-o', output, '--threads', String(threads)])),
      peakMB: () => peak,
    };
  }
  const tables = Object.fromEntries(names.map((name) => [name, load(name)]));
  return { run: () => transform(tables[names[0]], steps, { tables, threads }), columns: arrowColumns };
}
