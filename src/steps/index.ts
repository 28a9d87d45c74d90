import { GENERAL_STEPS } from './general/index.js';
import { mapToDestinationSchema } from './metalus/map-to-destination-schema.js';
import { castColumns } from './restonomer/cast-columns.js';
import { filterRecords } from './restonomer/filter-records.js';
import { replaceStringInColumnValue } from './restonomer/replace-string-in-column-value.js';
import { selectColumnsWithExpressions } from './restonomer/select-columns-with-expressions.js';
import { dataChangeCapture } from './spetlr/data-change-capture.js';
import { dropOldestDuplicates } from './spetlr/drop-oldest-duplicates.js';
import { generateMd5Column } from './spetlr/generate-md5-column.js';
import { mergeIntoTarget } from './spetlr/merge-into-target.js';
import { validFromTo } from './spetlr/valid-from-to.js';
import type { BareNameOf, StepOf } from './step.js';

export const STEPS = [
  mapToDestinationSchema,
  selectColumnsWithExpressions,
  castColumns,
  replaceStringInColumnValue,
  filterRecords,
  generateMd5Column,
  dropOldestDuplicates,
  validFromTo,
  dataChangeCapture,
  mergeIntoTarget,
  ...GENERAL_STEPS,
] as const;

/** One step of a pipeline: plain data, the same in code and in a pipeline file. */
export type Step = StepOf<(typeof STEPS)[number]> | BareNameOf<(typeof STEPS)[number]>;
