// Ten times the rows should take at most 13 times as long.
import { race } from '../race.mjs';
import { table, times, whole } from '../report.mjs';
import { middle } from '../timing.mjs';
import { HEADLINE } from '../workloads.mjs';

/** The sizes take turns, so that one busy spell cannot set the ratio. */
const ROUNDS = 3;

export async function run({ rows, wanted, cores }) {
  const lines = [];
  for (const name of HEADLINE.filter(wanted)) {
    const timed = async (count, threads) => (await race(name, count, [['flinthead', threads]], { verifies: false }))[0];
    const pairs = [];
    for (let round = 0; round < ROUNDS; round++) pairs.push([await timed(rows, 1), await timed(10 * rows, 1)]);
    const [small, large] = [0, 1].map((index) => middle(...pairs.map((pair) => pair[index])));
    const parallel = await timed(10 * rows, cores);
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
