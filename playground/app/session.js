// The files that are open, and the latest run of the pipeline on them. Newer work stops older work.
import { parsePipeline, readTable, transform } from 'flinthead';
import { fillPanel, find, note } from './dom.js';
import { PIPELINE_NAME, pipelineText, showProblem } from './editor.js';
import { showTable } from './grid.js';
import { showReport, showStages, timeSteps } from './report.js';
import { timed } from './timing.js';

let opening = new AbortController();
let running = new AbortController();
let opened;
let job;

/** The run whose result is shown, unless it is out of date. */
export const currentJob = () => job;

function setJob(next) {
  job = next;
  for (const id of ['output', 'report', 'stages', 'race']) find(`#${id}`).classList.toggle('stale', !job);
  for (const id of ['download', 'start-race']) find(`#${id}`).disabled = !job;
}

export function stopRun() {
  running.abort();
  setJob(undefined);
}

async function runOn({ input, tables, stem, readMs, warnings }, signal) {
  const parsed = await timed(() => parsePipeline(pipelineText(), { name: PIPELINE_NAME }));
  const { steps } = parsed.result;
  const options = { tables, signal, ansi: find('#ansi').checked, timeZoneDataUrl: 'geo-tz' };
  let report;
  const run = await timed(() => transform(input, steps, { ...options, onReport: (given) => (report = given) }));
  signal.throwIfAborted();
  showProblem(undefined);
  showTable('output', run.result);
  showReport({ ...report, warnings: [...warnings, ...parsed.result.warnings, ...report.warnings] });
  fillPanel('race', '', note('Runs the same steps in Arquero, a table library in pure JavaScript, and times both.'));
  const stages = [
    { label: 'Read the input', ms: readMs },
    { label: 'Parse the pipeline', ms: parsed.ms },
    { label: 'Run all steps', ms: run.ms },
  ];
  showStages(stages, []);
  setJob({ input, steps, options, stem, output: run.result });
  const stepTimes = await timeSteps(input, steps, options);
  if (!signal.aborted) showStages(stages, stepTimes);
}

export async function runPipeline() {
  stopRun();
  const { signal } = (running = new AbortController());
  if (opened) await runOn(opened, signal).catch((error) => signal.aborted || showProblem(error));
}

const stemOf = (file) => file.name.split('.')[0];

async function read([first, ...others], signal) {
  const warnings = [];
  const options = { signal, onReport: (report) => warnings.push(...report.warnings) };
  const { result: input, ms: readMs } = await timed(() => readTable(first, options));
  const tables = await Promise.all(others.map(async (file) => [stemOf(file), await readTable(file, options)]));
  signal.throwIfAborted();
  showTable('input', input, first.name);
  return { input, tables: Object.fromEntries(tables), stem: stemOf(first), readMs, warnings };
}

/** The first file is the input. Steps name any others by their names without the extension. */
export async function openFiles(loadFiles) {
  opening.abort();
  const { signal } = (opening = new AbortController());
  opened = undefined;
  stopRun();
  showProblem(undefined);
  fillPanel('input', '', note('Reading…'));
  try {
    opened = await read(await loadFiles(), signal);
    await runPipeline();
  } catch (error) {
    if (!signal.aborted) fillPanel('input', 'could not be read', note(error.message));
  }
}
