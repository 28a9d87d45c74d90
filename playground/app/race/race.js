import * as aq from 'arquero';
import { transform } from 'flinthead';
import { counted, element, fillPanel, note } from '../dom.js';
import { bars, timed } from '../timing.js';
import { NoTwin, runInArquero, TWINNED } from './twins.js';

const RUNS = 5;

/** Arquero is fastest on plain arrays, so it gets those before the clock starts. */
function plainTable(input) {
  const values = (name) =>
    Array.from(input.getChild(name), (value) => (typeof value === 'bigint' ? Number(value) : value));
  return aq.table(new Map(input.schema.fields.map(({ name }) => [name, values(name)])));
}

async function medianRun(work) {
  const runs = [];
  while (runs.length < RUNS) {
    await new Promise((resolve) => setTimeout(resolve));
    runs.push(await timed(work));
  }
  return runs.sort((a, b) => a.ms - b.ms)[RUNS >> 1];
}

function showResult(ours, theirs) {
  const [ourRows, theirRows] = [ours.result.numRows, theirs.result.numRows()];
  const ratio = theirs.ms / ours.ms;
  const verdict = `${Math.max(ratio, 1 / ratio).toFixed(1)}× ${ratio >= 1 ? 'faster' : 'slower'}`;
  fillPanel(
    'race',
    `median of ${RUNS} runs`,
    element('p', 'verdict', ourRows === theirRows ? verdict : 'The answers differ'),
    bars([
      { label: 'flinthead', ms: ours.ms, isOurs: true },
      { label: 'Arquero', ms: theirs.ms },
    ]),
    note(
      `flinthead gave ${counted(ourRows, 'row')}, and Arquero ${theirRows.toLocaleString('en')}. Loading is not timed.`,
    ),
  );
}

function obstacle(error) {
  if (!(error instanceof NoTwin)) return `The race could not be run: ${error.message}`;
  return `The race has no Arquero version of ${error.message}. It has these steps, with simple expressions: ${TWINNED.join(', ')}.`;
}

export async function race({ input, steps, options }) {
  fillPanel('race', '', note('Racing…'));
  try {
    const ours = await medianRun(() => transform(input, steps, options));
    const table = plainTable(input);
    const theirs = await medianRun(() => runInArquero(table, steps));
    if (!options.signal.aborted) showResult(ours, theirs);
  } catch (error) {
    if (!options.signal.aborted) fillPanel('race', '', note(obstacle(error)));
  }
}
