import { transform } from 'flinthead';
import { counted, element, fillPanel, note } from './dom.js';
import { bars, timed } from './timing.js';

function warningOf({ place, message, samples }) {
  const examples = samples.length ? [element('small', '', `Such as ${[...new Set(samples)].join(', ')}`)] : [];
  return element('p', 'warning', element('small', '', place), message, ...examples);
}

export function showReport({ rowsIn, rowsOut, warnings }) {
  const notes = warnings.length ? warnings.map(warningOf) : [note('Nothing was lost or guessed.')];
  fillPanel('report', `${counted(rowsIn, 'row')} in, ${rowsOut.toLocaleString('en')} out`, ...notes);
}

/** A run fuses its steps, so each is run again alone to be timed. */
export async function timeSteps(input, steps, options) {
  const times = [];
  let table = input;
  for (const step of steps) {
    // Alone, a step also computes what a later one would drop, and so may fail where the whole did not.
    const { result, ms } = await timed(() => transform(table, [step], options).catch(() => undefined));
    if (!result) break;
    times.push({ label: `${times.length + 1}. ${step.type ?? step}`, ms });
    table = result;
  }
  return times;
}

export function showStages(stages, steps) {
  const ours = stages.map((stage) => ({ ...stage, isOurs: true }));
  fillPanel('stages', 'grey: each step run alone', bars([...ours, ...steps]));
}
