import type { Signature } from '../function.js';
import { GENERATORS } from '../generators.js';
import type { SummaryFunction } from './definition.js';
import { PICKS } from './picks.js';
import { STATISTICS } from './statistics.js';
import { TOTALS } from './totals.js';
import { WINDOW_FUNCTIONS } from './windows.js';

const AGGREGATES = [...TOTALS, ...PICKS, ...STATISTICS];

/** The functions that do not work row by row, by their headings on the compatibility page. */
export const RELATIONAL_FAMILIES: Readonly<Record<string, readonly Signature[]>> = {
  Generators: GENERATORS,
  Aggregates: AGGREGATES,
  Windows: WINDOW_FUNCTIONS,
};

export const SUMMARY_NAMED: ReadonlyMap<string, SummaryFunction> = new Map(
  [...AGGREGATES, ...WINDOW_FUNCTIONS].flatMap((each) => each.names.map((name) => [name, each] as const)),
);
