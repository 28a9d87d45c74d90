// With a seed, a row's value is the one at the row's number in the seed's sequence, whichever thread
// or batch it is in. Without one, every batch starts a sequence of its own.
import { Arithmetic } from '../../../../assembly/math/kinds.js';
import { allocateBytes, allocateInts, withScratch } from '../../../memory/arena.js';
import { type Column, sliceFixed } from '../../../columns/column.js';
import { copyOut } from '../../../memory/copy.js';
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { gather, pickRow } from '../../../columns/select.js';
import { valueAt } from '../../../columns/values.js';
import { BIGINT, type DataType } from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { type Call, type Expression, reference, ROW_NUMBER } from '../../expressions/expression.js';
import { oncePerCall, operation } from '../../expressions/operation.js';

export type Draw =
  { readonly kind: 'uniform' | 'normal' | 'uuid' } | { readonly kind: 'string'; readonly size: number };

interface Seeded {
  readonly draw: Draw;
  readonly seed: bigint;
}

/** A generator as it stood before some row. */
interface Checkpoint {
  readonly row: number;
  readonly state: Uint8Array;
}

const FRESH_KEY_WORDS = 8;
const ROWS_SKIPPED_AT_ONCE = 4096;

function newGenerator({ kind }: Draw, key: ArrayLike<number>): Column {
  return kind === 'uuid' ? kernels.seedTwister(allocateInts(key), key.length) : kernels.seedXorShift(allocateInts(key));
}

function next(draw: Draw, generator: number, count: number): Column {
  if (draw.kind === 'string') return kernels.drawStrings(generator, count, draw.size);
  return draw.kind === 'uuid'
    ? kernels.drawUuids(generator, count)
    : kernels.drawDoubles(generator, count, draw.kind === 'normal');
}

/** In the order of their rows. A thread goes on from the last that it can use, and passes over other threads' rows. */
const checkpointsOf = oncePerCall(({ options: { draw, seed } }: Call<Seeded>): Checkpoint[] => {
  const { values, width } = newGenerator(draw, [Number(seed >> 32n), Number(BigInt.asIntN(32, seed))]);
  return [{ row: 0, state: copyOut(values, width) }];
});

function valuesFrom(first: number, count: number, call: Call<Seeded>): Column {
  const { draw } = call.options;
  const checkpoints = checkpointsOf(call);
  const { row: start, state } = checkpoints.findLast(({ row }) => row <= first) ?? checkpoints[0];
  const generator = allocateBytes(state);
  for (let row = start; row < first; row += ROWS_SKIPPED_AT_ONCE)
    withScratch(() => void next(draw, generator, Math.min(first - row, ROWS_SKIPPED_AT_ONCE)));
  const values = next(draw, generator, count);
  if (first + count > checkpoints[checkpoints.length - 1].row)
    checkpoints.push({ row: first + count, state: copyOut(generator, state.length) });
  return values;
}

/** A lambda sees a row once for each element. */
function requireEachRowOnce(rows: Column): void {
  const pairs = rows.length - 1;
  if (kernels.countFlags(compare('less', sliceFixed(rows, 0, pairs), sliceFixed(rows, 1, pairs), BIGINT)) < pairs)
    throw unsupported(
      'A seeded random function or monotonically_increasing_id inside a lambda',
      'Leave out the seed, or work it out in an earlier step.',
    );
}

const seeded = operation<Seeded>('seeded-random', {
  volatile: true,
  run([rows], call) {
    requireEachRowOnce(rows);
    const [first, last] = [0, rows.length - 1].map((row) => Number(valueAt(rows, BIGINT, row)));
    const values = valuesFrom(first, last - first + 1, call);
    if (values.length === rows.length) return values;
    const places = kernels.integerArithmetic(Arithmetic.Subtract, rows, pickRow(rows, 0, rows.length), false);
    return gather(values, kernels.resizeIntegers(places, 4, false));
  },
});

const unseeded = operation<Draw>('random', {
  volatile: true,
  control: ({ options: draw }, { length }) =>
    next(draw, newGenerator(draw, crypto.getRandomValues(new Int32Array(FRESH_KEY_WORDS))).values, length),
});

const numberRows = operation('row-number', {
  volatile: true,
  run([rows]) {
    requireEachRowOnce(rows);
    return rows;
  },
});

const rowNumberColumn = (): Expression => reference({ id: ROW_NUMBER, type: BIGINT });

export function rowNumber(): Expression {
  return numberRows(BIGINT, [rowNumberColumn()], undefined);
}

export function randomValue(type: DataType, draw: Draw, seed: bigint | undefined): Expression {
  return seed === undefined ? unseeded(type, [], draw) : seeded(type, [rowNumberColumn()], { draw, seed });
}
