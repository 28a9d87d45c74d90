const [MIN_RUNS, MAX_RUNS] = [5, 25];

async function timed(job) {
  const start = performance.now();
  const result = await job();
  return { result, ms: performance.now() - start };
}

/** Of all the process's threads. A page cannot know it. */
function processorMs() {
  const { user, system } = globalThis.process?.cpuUsage() ?? {};
  return (user + system) / 1000;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const middle = (...results) => results.toSorted((a, b) => a.ms - b.ms)[results.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The same for every engine: a cold call, more until half a second has passed, then the median of at least five. */
export async function measure(job, warmUpMs = 500) {
  const { ms: cold } = await timed(job);
  for (let spent = cold; spent < warmUpMs;) spent += (await timed(job)).ms;
  const times = [];
  const before = processorMs();
  for (let spent = 0; ;) {
    const { result, ms } = await timed(job);
    times.push(ms);
    spent += ms;
    if (times.length >= MAX_RUNS || (times.length >= MIN_RUNS && spent > 3 * warmUpMs))
      return { cold, ms: median(times), busyCores: (processorMs() - before) / spent, result };
  }
}
