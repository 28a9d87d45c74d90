import { element } from './dom.js';

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, ms: performance.now() - start };
}

/** A bar for each `{ label, ms, isOurs }`. */
export function bars(times) {
  const longest = Math.max(...times.map(({ ms }) => ms));
  const cells = times.flatMap(({ label, ms, isOurs }) => {
    const bar = element('div', isOurs ? 'bar ours' : 'bar');
    bar.style.width = `${(100 * ms) / longest}%`;
    return [element('span', '', label), bar, element('span', 'number', `${ms.toFixed(ms < 100 ? 1 : 0)} ms`)];
  });
  return element('div', 'bars', ...cells);
}
