// Cuts sorted runs at common keys, so that each range of keys can be merged by itself.
import type { Column } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { gather } from '../../../columns/select.js';
import { sortedByKeys } from '../../../columns/sort.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';

/** With this many samples of each run for each range, a range's size is off by at most a quarter. */
const SAMPLES_PER_RANGE = 4;

/**
 * For each run, the rows at which the ranges start, and last its length. Equal keys are cut by run and row, so a hot key
 * makes no large range, and the sort stays stable.
 */
export function cutRuns(runs: readonly Column[], rowsPerRange: number): number[][] {
  const step = Math.max(Math.floor(rowsPerRange / (SAMPLES_PER_RANGE * runs.length)), 1);
  const sampled = runs.map((keys) => gather(keys, kernels.sequence(Math.floor(keys.length / step), step - 1, step)));
  const samples = concat(sampled);
  const order = sortedByKeys(samples);
  const stride = Math.ceil(rowsPerRange / step);
  const chosen = kernels.gatherFixed(
    order,
    kernels.sequence(Math.max(Math.ceil(order.length / stride) - 1, 0), stride, stride),
  );
  const [splitters, sampleNumbers] = [gather(samples, chosen), intsAt(chosen.values, chosen.length)];
  let firstSample = 0;
  return runs.map((keys, index) => {
    const [below, upTo] = [false, true].map((inclusive) =>
      intsAt(kernels.countKeysBelow(keys, splitters, inclusive).values, splitters.length),
    );
    const cuts = Array.from(sampleNumbers, (number, range) => {
      const own = number - firstSample;
      return own < 0 ? below[range] : own < sampled[index].length ? (own + 1) * step - 1 : upTo[range];
    });
    firstSample += sampled[index].length;
    return [0, ...cuts, keys.length];
  });
}
