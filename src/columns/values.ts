// Columns to JavaScript values and back: for literals, messages, and functions too rare for a kernel.
import { allocate, allocateBytes, allocateInts } from '../memory/arena.js';
import { copyOut } from '../memory/copy.js';
import { kernels } from '../memory/kernels.js';
import { bytesAt, intsAt, viewAt } from '../memory/pages.js';
import { childTypes, type DataType, widthOf } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import {
  asConstant,
  type Column,
  fixedColumn,
  listColumn,
  storedRows,
  storedSize,
  structColumn,
  textColumn,
} from './column.js';
import { and, constantFlags } from './flags.js';
import { interleave } from './interleave.js';
import { flaggedRows, gather, keepWhere, type Rows } from './select.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

type Numbers = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array | BigInt64Array;

/** A decimal is two 64-bit halves, the lower first. */
function numbersAt(address: number, length: number, type: DataType): Numbers {
  if (type.kind === 'float') return viewAt<Float32Array>(Float32Array, address, length);
  if (type.kind === 'double') return viewAt<Float64Array>(Float64Array, address, length);
  const width = widthOf(type);
  if (width >= 8) return viewAt<BigInt64Array>(BigInt64Array, address, (length * width) / 8);
  return viewAt<Numbers>(width === 4 ? Int32Array : width === 2 ? Int16Array : Int8Array, address, length);
}

function textReader(column: Column, type: DataType): (row: number) => Value {
  const offsets = intsAt(column.offsets, column.length + 1);
  // Browsers decode no shared memory, and binary values must outlive the arena.
  const bytes = copyOut(column.values, storedSize(column));
  if (type.kind === 'binary') return (row) => bytes.subarray(offsets[row], offsets[row + 1]);
  if (!kernels.isAsciiText(column)) return (row) => decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]));
  const all = decoder.decode(bytes);
  return (row) => all.slice(offsets[row], offsets[row + 1]);
}

function rowReader(column: Column, type: DataType): (row: number) => Value {
  if (column.layout === 'text') return textReader(column, type);
  if (column.layout === 'fixed') {
    const numbers = numbersAt(column.values, column.length, type);
    if (column.width === 16)
      return (row) => ((numbers[2 * row + 1] as bigint) << 64n) | BigInt.asUintN(64, numbers[2 * row] as bigint);
    return type.kind === 'boolean' ? (row) => numbers[row] !== 0 : (row) => numbers[row];
  }
  const children = childTypes(type).map((child, index) => toValues(column.children[index], child));
  if (column.layout === 'struct') return (row) => children.map((field) => field[row]);
  const offsets = intsAt(column.offsets, column.length + 1);
  return (row) => children[0].slice(offsets[row], offsets[row + 1]);
}

export function toValues(column: Column, type: DataType): Value[] {
  const values = new Array<Value>(column.length);
  if (column.length === 0) return values;
  if (column.constant) return values.fill(toValues(storedRows(column), type)[0]);
  const read = rowReader(column, type);
  const validity = column.validity ? bytesAt(column.validity, column.length) : undefined;
  for (let row = 0; row < column.length; row++) values[row] = validity?.[row] === 0 ? null : read(row);
  return values;
}

export function valueAt(column: Column, type: DataType, row: number): Value {
  return toValues(gather(column, kernels.sequence(1, row, 0)), type)[0];
}

function offsetsOf(parts: readonly { readonly length: number }[]): number {
  let end = 0;
  return allocateInts([0, ...parts.map((part) => (end += part.length))]);
}

function fromText(values: readonly Value[], type: DataType): Column {
  if (type.kind === 'string') {
    const strings = values.map((value) => (value ?? '') as string);
    const joined = strings.join('');
    const bytes = encoder.encode(joined);
    if (bytes.length === joined.length) return textColumn(values.length, offsetsOf(strings), allocateBytes(bytes));
  }
  const parts = values.map((value) =>
    typeof value === 'string' ? encoder.encode(value) : ((value ?? new Uint8Array(0)) as Uint8Array),
  );
  const start = allocate(parts.reduce((total, part) => total + part.length, 0));
  const offsets = offsetsOf(parts);
  const starts = intsAt(offsets, parts.length + 1);
  const target = bytesAt(start, starts[parts.length]);
  parts.forEach((part, row) => target.set(part, starts[row]));
  return textColumn(values.length, offsets, start);
}

function fromNumbers(values: readonly Value[], type: DataType): Column {
  const column = fixedColumn(values.length, widthOf(type));
  const numbers = numbersAt(column.values, values.length, type);
  const zero = numbers instanceof BigInt64Array ? 0n : 0;
  values.forEach((value, row) => {
    const number = (value ?? zero) as number | bigint;
    if (column.width < 16) numbers[row] = number;
    else [numbers[2 * row], numbers[2 * row + 1]] = [number, (number as bigint) >> 64n];
  });
  return column;
}

function fromContents(values: readonly Value[], type: DataType): Column {
  if (widthOf(type)) return fromNumbers(values, type);
  const nested = values as readonly (readonly Value[] | null)[];
  const children = childTypes(type);
  if (type.kind === 'struct') {
    return structColumn(
      values.length,
      children.map((child, index) =>
        fromValues(
          nested.map((fields) => fields?.[index] ?? null),
          child,
        ),
      ),
    );
  }
  if (children.length === 0) return fromText(values, type);
  const lists = nested.map((list) => list ?? []);
  return listColumn(values.length, offsetsOf(lists), fromValues(lists.flat(1) as Value[], children[0]));
}

export function fromValues(values: readonly Value[], type: DataType): Column {
  const column = fromContents(values, type);
  if (!values.includes(null)) return column;
  return { ...column, validity: allocateBytes(Uint8Array.from(values, (value) => Number(value !== null))) };
}

export function constantOf(value: Value, type: DataType, length: number): Column {
  return asConstant(fromValues([value], type), length);
}

/** As in assembly/core/column.ts. */
const DEFERRED = 2;

/** Completes the rows that a kernel deferred. Those where `source` is null are not asked for. */
export function placeDeferred(result: Column, source: Column, finish: (rows: Rows) => Column): Column {
  const end = result.validity + result.length;
  if (!result.validity || kernels.findByte(result.validity, end, DEFERRED) === end) return result;
  const states = fixedColumn(result.length, 1, result.validity);
  const deferred = kernels.compareIntegers(false, states, constantOf(DEFERRED, { kind: 'tinyint' }, result.length));
  const rows = flaggedRows(source.validity ? and(deferred, { ...deferred, values: source.validity }) : deferred);
  const done = kernels.compareIntegers(false, states, constantFlags(true, result.length));
  return interleave(
    [{ values: keepWhere({ ...result, validity: 0 }, done) }, { values: finish(rows), rows }],
    result.length,
  );
}

/** The same with JavaScript's values. */
export function finishDeferred(
  result: Column,
  type: DataType,
  source: Column,
  finish: (rows: Rows) => readonly Value[],
): Column {
  return placeDeferred(result, source, (rows) => fromValues(finish(rows), type));
}
