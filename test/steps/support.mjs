import { transform } from 'flinthead';
import { failureOf } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

/** Runs one step or several, and gives all that can be seen of the result. */
export async function run(input, steps, options) {
  let warnings;
  const result = await transform(input, [steps].flat(), {
    // For when these tests run in a browser.
    timeZoneDataUrl: '/geo-tz',
    ...options,
    onReport: (report) => (warnings = report.warnings),
  });
  return {
    names: result.schema.fields.map(({ name }) => name),
    schema: schemaOf(result),
    rows: rowsOf(result),
    warnings,
  };
}

export const refusal = (input, steps, options) => failureOf(run(input, steps, options));

/** One row, in which each column holds its own position. */
export const named = (...names) =>
  table(names.map((name) => `\`${name}\` int`).join(', '), [names.map((_, index) => index)]);
