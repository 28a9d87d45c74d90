import { COLUMN_STEPS } from './columns/index.js';
import { KEY_STEPS } from './keys/index.js';
import { LOOKUP_STEPS } from './lookups/index.js';
import { NESTED_STEPS } from './nested/index.js';
import { ROW_STEPS } from './rows/index.js';
import { TABLE_STEPS } from './tables/index.js';
import type { BareNameOf, StepOf } from './common/step.js';

export const STEPS = [
  ...COLUMN_STEPS,
  ...ROW_STEPS,
  ...NESTED_STEPS,
  ...KEY_STEPS,
  ...TABLE_STEPS,
  ...LOOKUP_STEPS,
] as const;

/** One step of a pipeline: plain data, the same in code and in a pipeline file. */
export type Step = StepOf<(typeof STEPS)[number]> | BareNameOf<(typeof STEPS)[number]>;
