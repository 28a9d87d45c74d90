// How far each workload is from a plain copy of the bytes that it must read and write.
import { Session } from 'node:inspector/promises';
import { transform } from '../../dist/node/index.js';
import { loadTable } from '../data.mjs';
import { table, times, whole } from '../report.mjs';
import { measure } from '../timing.mjs';
import { HEADLINE, WORKLOADS } from '../workloads.mjs';

const PIECE = 2 ** 19;
/** The columns of the inputs that a workload has no need to read. */
const UNREAD = {
  replace: /^(?!phone|email)/,
  md5: /^(?!id|name|email)/,
  mapping: /customer|email|phone/,
  history: /^(?!customer|ts)/,
};

const buffersOf = (data) =>
  [data.values, data.valueOffsets, data.nullBitmap, ...data.children.flatMap(buffersOf)].filter(Boolean);
const sizeOf = (views) => views.reduce((total, view) => total + view.byteLength, 0);

/** Copies `read` bytes into a warm buffer, and `written` bytes from it into new ones. */
function plainCopy(read, written) {
  const [source, warm] = [Buffer.alloc(read, 1), Buffer.alloc(PIECE)];
  return () => {
    for (let done = 0; done < read; done += PIECE) source.copy(warm, 0, done, done + PIECE);
    return Array.from({ length: Math.ceil(written / PIECE) }, () => Buffer.allocUnsafeSlow(PIECE).fill(warm));
  };
}

const PARTS = ['planning', 'copy in', 'kernels', 'copy out', 'other'];
const PART_OF = { planPipeline: 'planning', copyIn: 'copy in', copyOut: 'copy out' };

/** Each part's share of the samples of a profile. */
async function shares(job) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  await session.post('Profiler.start');
  for (let run = 0; run < 10; run++) await job();
  const { nodes } = (await session.post('Profiler.stop')).profile;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const counts = Object.fromEntries(PARTS.map((part) => [part, 0]));
  const visit = ({ callFrame, hitCount, children = [] }, outer) => {
    const part =
      outer !== 'other'
        ? outer
        : callFrame.url.startsWith('wasm:')
          ? 'kernels'
          : (PART_OF[callFrame.functionName] ?? 'other');
    if (!callFrame.url.startsWith('node:inspector')) counts[part] += hitCount;
    for (const id of children) visit(byId.get(id), part);
  };
  visit(nodes[0], 'other');
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  return PARTS.map((part) => `${Math.round((100 * counts[part]) / total)}%`);
}

export async function run({ rows, wanted }) {
  const lines = [];
  for (const name of HEADLINE.filter(wanted)) {
    const { tables: names, steps } = WORKLOADS[name];
    const tables = Object.fromEntries(names.map((each) => [each, loadTable(each, rows)]));
    const job = () => transform(tables[names[0]], steps, { tables, threads: 1 });
    const { ms, result } = await measure(job);
    const inputs = Object.values(tables).flatMap(({ schema, data }) =>
      data.flatMap(({ children }) =>
        children.map((column, index) => ({ name: schema.fields[index].name, views: buffersOf(column) })),
      ),
    );
    const given = new Set(inputs.flatMap(({ views }) => views.map((view) => view.buffer)));
    const read = sizeOf(inputs.filter((column) => !UNREAD[name]?.test(column.name)).flatMap(({ views }) => views));
    const written = sizeOf(result.data.flatMap(buffersOf).filter((view) => !given.has(view.buffer)));
    const floor = (await measure(plainCopy(read, written))).ms;
    lines.push([
      name,
      whole(read / 1e6),
      whole(written / 1e6),
      whole(floor),
      whole(ms),
      times(ms / floor),
      ...(await shares(job)),
    ]);
  }
  return table(['workload', 'MB read', 'MB written', 'copy, ms', 'flinthead, ms', 'distance', ...PARTS], lines);
}
