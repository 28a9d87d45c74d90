// This thread's instance of the kernels. Columns cross as the records of assembly/core/column.ts.
import { type Kernels, SIGNATURES } from '../../build/kernels.js';
import { attachMemory, intsAt, wordsTo } from './pages.js';
import { type Column, newColumn } from './record.js';

/** What the kernels import; see assembly/core/host.ts. */
export interface Host {
  claimBlock(bytes: number): void;
  claimForever(bytes: number): number;
  refuseSize(): void;
  exactDouble(start: number, size: number): number;
}

type Export = (...args: unknown[]) => unknown;

/** Every function that assembly/index.ts exports. What they return lives in the current arena. */
export const kernels = {} as Kernels<Column>;

/** The words of a record. */
const enum Field {
  Length,
  RowMask,
  Width,
  Validity,
  Values,
  Offsets,
  Child,
}
const RECORD_SIZE = 4 * (Field.Child + 1);

let allocate: (bytes: number) => number;

function writeColumn(column: Column | null): number {
  if (!column) return 0;
  const child = column.layout === 'list' ? writeColumn(column.children[0]) : 0;
  const address = allocate(RECORD_SIZE) >>> 0;
  const words = wordsTo(address + RECORD_SIZE);
  const first = address >>> 2;
  words[first + Field.Length] = column.length;
  words[first + Field.RowMask] = column.constant ? 0 : -1;
  words[first + Field.Width] = column.width;
  words[first + Field.Validity] = column.validity;
  words[first + Field.Values] = column.values;
  words[first + Field.Offsets] = column.offsets;
  words[first + Field.Child] = child;
  return address;
}

function writeColumns(columns: readonly Column[]): number {
  const address = allocate(4 + 4 * columns.length) >>> 0;
  intsAt(address, 1 + columns.length).set([columns.length, ...columns.map(writeColumn)]);
  return address;
}

function readColumn(address: number): Column {
  const words = wordsTo(address + RECORD_SIZE);
  const first = address >>> 2;
  const offsets = words[first + Field.Offsets] >>> 0;
  const child = words[first + Field.Child] >>> 0;
  const column = newColumn(
    child ? 'list' : offsets ? 'text' : 'fixed',
    words[first + Field.Length],
    words[first + Field.Width],
    words[first + Field.Values] >>> 0,
    offsets,
    child ? [readColumn(child)] : [],
  );
  column.constant = words[first + Field.RowMask] === 0;
  column.validity = words[first + Field.Validity] >>> 0;
  return column;
}

/** A signature has a letter for the result, then one for each parameter; see scripts/build-kernels.mjs. */
function wrap(kernel: Export, signature: string): Export {
  return (...args) => {
    for (let index = 0; index < args.length; index++) {
      if (signature[index + 1] === 'c') args[index] = writeColumn(args[index] as Column | null);
      else if (signature[index + 1] === 'l') args[index] = writeColumns(args[index] as Column[]);
    }
    const result = kernel(...args);
    if (signature[0] === 'n') return result;
    if (signature[0] === 'b') return result !== 0;
    // Addresses above 2 GiB arrive negative.
    const unsigned = (result as number) >>> 0;
    return signature[0] === 'c' ? readColumn(unsigned) : unsigned;
  };
}

/** Node makes the async forms of compiling wait for all its background work, and some browsers refuse the others. */
export async function soonest<T>(now: () => T, later: () => Promise<T>): Promise<T> {
  try {
    return now();
  } catch {
    return later();
  }
}

export async function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  host: Host,
): Promise<void> {
  attachMemory(memory);
  const imports = { env: { memory }, host: { ...host } };
  const { exports } = await soonest(
    () => new WebAssembly.Instance(module, imports),
    () => WebAssembly.instantiate(module, imports),
  );
  allocate = exports.allocate as typeof allocate;
  for (const name in SIGNATURES) Reflect.set(kernels, name, wrap(exports[name] as Export, SIGNATURES[name]));
}
