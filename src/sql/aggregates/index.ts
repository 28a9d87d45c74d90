import type { Signature } from '../signatures/function.js';
import { GENERATORS } from '../functions/generators.js';
import type { AggregateFunction } from './definition.js';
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

export const AGGREGATE_NAMED: ReadonlyMap<string, AggregateFunction> = new Map(
  [...AGGREGATES, ...WINDOW_FUNCTIONS].flatMap((each) => each.names.map((name) => [name, each] as const)),
);
