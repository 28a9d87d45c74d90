import fc from 'fast-check';
import { transform } from 'flinthead';
import { rowsOf, table } from './tables.mjs';

export const selecting = (...columnExpressions) => ({ type: 'SelectColumnsWithExpressions', columnExpressions });

/** The values of one expression over a table. */
export async function evaluate(input, expression, options) {
  return rowsOf(await transform(input, [selecting(expression)], options)).map(([value]) => value);
}

const ONE_ROW = table('one int', [[1]]);

/** The value of an expression that names no column. */
export async function valueOf(expression, options) {
  return (await evaluate(ONE_ROW, expression, options))[0];
}

/** The error that a promise rejects with. */
export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure, but got an answer.')),
    (error) => error,
  );
}

export const nullable = (arbitrary) => fc.option(arbitrary, { freq: 6 });

/** Tables with their rows: empty, around the SIMD widths, sliced out of a longer table, and in several batches. */
export function tables(ddl, ...columns) {
  const row = fc.tuple(...columns);
  const length = fc.oneof(fc.constantFrom(0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65), fc.nat(80));
  const rows = length.chain((count) => fc.array(row, { minLength: count, maxLength: count }));
  return fc
    .tuple(rows, fc.array(row, { maxLength: 9 }), fc.constantFrom(Infinity, 5, 16))
    .map(([kept, padding, batchRows]) => ({
      rows: kept,
      input: table(ddl, [...padding, ...kept, ...padding], kept.length ? batchRows : Infinity).slice(
        padding.length,
        padding.length + kept.length,
      ),
      [fc.toStringMethod]: () => fc.stringify(kept),
    }));
}

/** A seeded, quick property test. */
export function forAll(arbitrary, check, numRuns = 40) {
  return fc.assert(fc.asyncProperty(arbitrary, check), { seed: 20_261_220, numRuns });
}
