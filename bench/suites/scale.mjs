// Ten times the rows should take at most 13 times as long.
import { race } from '../race.mjs';
import { table, times, whole } from '../report.mjs';
import { HEADLINE } from '../workloads.mjs';

export async function run({ rows, wanted, cores }) {
  const lines = [];
  for (const name of HEADLINE.filter(wanted)) {
    const [small] = await race(name, rows, [['flinthead', 1]], { verifies: false });
    const [large, parallel] = await race(
      name,
      10 * rows,
      [
        ['flinthead', 1],
        ['flinthead', cores],
      ],
      { verifies: false },
    );
    lines.push([
      name,
      whole(small.ms),
      whole(large.ms),
      times(large.ms / small.ms),
      whole(parallel.ms),
      whole(large.peakMB),
    ]);
  }
  return table(
    [
      'workload',
      `${whole(rows)} rows, ms`,
      `${whole(10 * rows)} rows, ms`,
      'ratio',
      `on ${cores} cores, ms`,
      'peak MB',
    ],
    lines,
  );
}
