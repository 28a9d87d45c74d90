import { addPrefixToColumnNames, addSuffixToColumnNames } from './add-affix.js';
import { addColumn, addColumnWithExpression } from './add-column.js';
import { castColumns } from './cast-columns.js';
import {
  castColumnsBasedOnPrefix,
  castColumnsBasedOnSubstring,
  castColumnsBasedOnSuffix,
} from './cast-columns-by-name.js';
import { castFromToDataTypes } from './cast-from-to-data-types.js';
import { castNestedColumn } from './cast-nested-column.js';
import { changeColumnCase } from './change-column-case.js';
import { coalesceColumns } from './coalesce-columns.js';
import { concatColumns } from './concat-columns.js';
import { deleteColumns } from './delete-columns.js';
import { filterByRegex } from './filter-by-regex.js';
import { filterRecords } from './filter-records.js';
import { flattenSchema } from './flatten-schema.js';
import { renameColumns } from './rename-columns.js';
import { replaceEmptyStringsWithNulls } from './replace-empty-strings-with-nulls.js';
import { replaceNullsWithDefaultValue } from './replace-nulls-with-default-value.js';
import { replaceStringInColumnName } from './replace-string-in-column-name.js';
import { replaceStringInColumnValue } from './replace-string-in-column-value.js';
import { selectColumns } from './select-columns.js';
import { selectColumnsWithExpressions } from './select-columns-with-expressions.js';
import { splitColumn } from './split-column.js';

export const RESTONOMER_STEPS = [
  selectColumns,
  selectColumnsWithExpressions,
  addColumn,
  addColumnWithExpression,
  deleteColumns,
  renameColumns,
  addPrefixToColumnNames,
  addSuffixToColumnNames,
  changeColumnCase,
  replaceStringInColumnName,
  castColumns,
  castColumnsBasedOnPrefix,
  castColumnsBasedOnSuffix,
  castColumnsBasedOnSubstring,
  castFromToDataTypes,
  castNestedColumn,
  flattenSchema,
  replaceStringInColumnValue,
  splitColumn,
  filterRecords,
  filterByRegex,
  coalesceColumns,
  concatColumns,
  replaceEmptyStringsWithNulls,
  replaceNullsWithDefaultValue,
] as const;
