// Jobs that run in a page, in a Web Worker and in Node, and give plain data to compare.
import { makeData, makeVector, Table, tableFromArrays, Utf8 } from 'apache-arrow';
import {
  fromRows,
  parsePipeline,
  readTable,
  show,
  tableToBytes,
  toRows,
  transform,
  useKernels,
  writeTable,
} from 'flinthead';
import { table } from '../../support/tables.mjs';

const LARGE_ROWS = 150_000;
const timeZoneDataUrl = '/geo-tz/';

let workerReplies = 0;
if (globalThis.Worker)
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', () => workerReplies++);
    }
  };

const failure = (promise) => promise.then(String, ({ code, message }) => ({ code, message }));

export async function examples(definitions) {
  const tableOf = ({ schema, rows }) => table(schema, rows);
  const shown = {};
  for (const { type, input, options, tables = {} } of definitions) {
    const others = Object.fromEntries(Object.entries(tables).map(([name, given]) => [name, tableOf(given)]));
    const result = await transform(tableOf(input), [{ type, ...options }], { tables: others, timeZoneDataUrl });
    shown[type] = show(result, { width: 200 });
  }
  return shown;
}

function largeCsv() {
  const line = (_, row) => `${row},né ${row % 50_021},${row % 997}.25,2024-03-${10 + (row % 20)} 01:30:00`;
  return new Blob([['id,name,amount,at', ...Array.from({ length: LARGE_ROWS }, line)].join('\n')]);
}

const LARGE_STEPS = [
  { type: 'CastColumns', columnDataTypeMapper: { amount: 'decimal(9,2)', at: 'timestamp' } },
  { type: 'FilterRecords', filterCondition: "amount > 100 AND upper(name) RLIKE '^NÉ'" },
  { type: 'GenerateMd5Column', colName: 'key', colList: ['name', 'amount'] },
  { type: 'DropOldestDuplicates', cols: ['name'], orderByColumn: 'at' },
  { type: 'OrderBy', by: 'key' },
];

/** A file through keyed steps to a file. */
export async function large(threads) {
  const options = { threads, timeZone: 'Europe/Paris' };
  const repliesBefore = workerReplies;
  let warnings;
  const input = await readTable(largeCsv(), options);
  const result = await transform(input, LARGE_STEPS, { ...options, onReport: (report) => ({ warnings } = report) });
  const bytes = await tableToBytes(result, { format: 'jsonl', ...options });
  return {
    rows: result.numRows,
    digest: new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).join(),
    warnings: warnings.map(({ message }) => message),
    // The first reply only says that the worker has started.
    usedWorkers: workerReplies - repliesBefore > 1,
  };
}

/** No job waits for a worker to start, so this goes on until one has worked or failed. */
export async function largeOnTwoThreads() {
  for (;;) {
    const outcome = await large(2);
    if (outcome.usedWorkers || outcome.warnings.length) return outcome;
  }
}

/** How often a timer fires during a long job on one thread. Without yielding, it could not fire at all. */
export async function turnsDuringJob() {
  const input = tableFromArrays({ n: Int32Array.from({ length: 1_000_000 }, (_, row) => row) });
  const steps = [{ type: 'SelectColumnsWithExpressions', columnExpressions: ['sha2(string(n), 512)'] }];
  await transform(input.slice(0, 1), steps);
  let turns = 0;
  const timer = setInterval(() => turns++);
  await transform(input, steps, { threads: 1 }).finally(() => clearInterval(timer));
  return turns;
}

/** Written to a stream, then read from a Blob and from a stream. */
export async function roundTrip(rows, options) {
  const parts = [];
  await writeTable(fromRows(rows), new WritableStream({ write: (part) => void parts.push(part) }), options);
  const blob = new Blob(parts);
  const { format } = options;
  return [toRows(await readTable(blob, { format })), toRows(await readTable(blob.stream(), { format }))];
}

export async function readBytes(bytes) {
  return toRows(await readTable(new File([Uint8Array.from(bytes)], 'feed.csv')));
}

function inSharedMemory(text) {
  const bytes = new TextEncoder().encode(text);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

async function* streamOf(chunk) {
  yield chunk;
}

export async function fromSharedMemory() {
  const data = makeData({ type: new Utf8(), length: 1, valueOffsets: Int32Array.of(0, 2), data: inSharedMemory('é') });
  const { steps } = await parsePipeline(inSharedMemory('- type: Limit\n  count: 1'));
  const tables = [
    new Table({ a: makeVector(data) }),
    await readTable(inSharedMemory('a\né\nb'), { format: 'csv' }),
    await readTable(streamOf(inSharedMemory('{"a":"é"}'))),
  ];
  return Promise.all(tables.map(async (input) => toRows(await transform(input, steps))));
}

export async function zoneOf(lat, lon, options) {
  const steps = [{ type: 'TimeZone', latitudeCol: 'lat', longitudeCol: 'lon' }];
  return failure(transform(fromRows([{ lat, lon }]), steps, options).then((result) => toRows(result)[0].TimeZone));
}

export const withPaths = () =>
  Promise.all([failure(readTable('orders.csv')), failure(writeTable(fromRows([{ a: 1 }]), 'orders.csv'))]);

export const smallest = () => failure(transform(fromRows([{ a: 1 }]), ['Distinct']).then(({ numRows }) => numRows));

/** As on a host that hands over compiled modules, and lets no script compile. */
export async function precompiled(bytes) {
  const module = await (bytes
    ? WebAssembly.compile(Uint8Array.from(bytes))
    : WebAssembly.compileStreaming(fetch('/dist/kernels.wasm')));
  WebAssembly.compile = () => Promise.reject(new Error('Compiling is forbidden.'));
  useKernels(module);
  return smallest();
}
