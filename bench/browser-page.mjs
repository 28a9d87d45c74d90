// The browser suite's side in the page.
import { tableFromIPC } from 'apache-arrow';
import { transform } from '../dist/browser/index.js';
import { measure } from './timing.mjs';
import { WORKLOADS } from './workloads.mjs';

const load = async (file) => tableFromIPC(await (await fetch(`data/${file}`)).arrayBuffer());

/** `files` has the name of each table's file. */
globalThis.measureWorkload = async ({ name, files, threads }) => {
  const { tables: names, steps } = WORKLOADS[name];
  const tables = Object.fromEntries(await Promise.all(names.map(async (table) => [table, await load(files[table])])));
  const onReport = ({ warnings }) => {
    const failure = warnings.find(({ place }) => place === 'threads');
    if (failure) throw new Error(failure.message);
  };
  const { ms, result } = await measure(() => transform(tables[names[0]], steps, { tables, threads, onReport }));
  return { ms, rowsOut: result.numRows };
};
