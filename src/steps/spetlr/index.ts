import { cleanColumnNames } from './clean-column-names.js';
import { countryToAlphaCode } from './country-to-alpha-code.js';
import { dataChangeCapture } from './data-change-capture.js';
import { dataFrameFilter } from './data-frame-filter.js';
import { dropOldestDuplicates } from './drop-oldest-duplicates.js';
import { filterNullValuesColumns } from './filter-null-values-columns.js';
import { fuzzySelect } from './fuzzy-select.js';
import { generateMd5Column } from './generate-md5-column.js';
import { mergeIntoTarget } from './merge-into-target.js';
import { selectAndCastColumns } from './select-and-cast-columns.js';
import { timeZone } from './time-zone.js';
import { concatDfs, unionByName } from './union.js';
import { validFromTo } from './valid-from-to.js';

export const SPETLR_STEPS = [
  unionByName,
  concatDfs,
  fuzzySelect,
  selectAndCastColumns,
  cleanColumnNames,
  dataFrameFilter,
  filterNullValuesColumns,
  generateMd5Column,
  dropOldestDuplicates,
  validFromTo,
  dataChangeCapture,
  mergeIntoTarget,
  timeZone,
  countryToAlphaCode,
] as const;
