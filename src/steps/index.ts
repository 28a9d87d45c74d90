import { GENERAL_STEPS } from './general/index.js';
import { JSON_STEPS } from './json/index.js';
import { METALUS_STEPS } from './metalus/index.js';
import { RESTONOMER_STEPS } from './restonomer/index.js';
import { SPETLR_STEPS } from './spetlr/index.js';
import type { BareNameOf, StepOf } from './step.js';

export const STEPS = [...METALUS_STEPS, ...RESTONOMER_STEPS, ...JSON_STEPS, ...SPETLR_STEPS, ...GENERAL_STEPS] as const;

/** One step of a pipeline: plain data, the same in code and in a pipeline file. */
export type Step = StepOf<(typeof STEPS)[number]> | BareNameOf<(typeof STEPS)[number]>;
