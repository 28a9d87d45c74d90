import { applyFilter } from './apply-filter.js';
import { dataFrameFilter } from './data-frame-filter.js';
import { filterByRegex } from './filter-by-regex.js';
import { filterNullValuesColumns } from './filter-null-values-columns.js';
import { filterRecords } from './filter-records.js';
import { limit } from './limit.js';
import { orderBy } from './order-by.js';

export const ROW_STEPS = [
  applyFilter,
  filterRecords,
  filterByRegex,
  dataFrameFilter,
  filterNullValuesColumns,
  orderBy,
  limit,
] as const;
