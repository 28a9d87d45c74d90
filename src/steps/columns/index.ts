import { addPrefixToColumnNames, addSuffixToColumnNames } from './add-affix.js';
import { addColumn, addColumnWithExpression } from './add-column.js';
import { applyTransforms } from './apply-transforms.js';
import { castColumns } from './cast-columns.js';
import {
  castColumnsBasedOnPrefix,
  castColumnsBasedOnSubstring,
  castColumnsBasedOnSuffix,
} from './cast-columns-by-name.js';
import { castFromToDataTypes } from './cast-from-to-data-types.js';
import { changeColumnCase } from './change-column-case.js';
import { cleanColumnNames } from './clean-column-names.js';
import { coalesceColumns } from './coalesce-columns.js';
import { concatColumns } from './concat-columns.js';
import { deleteColumns } from './delete-columns.js';
import { fuzzySelect } from './fuzzy-select.js';
import { mapToDestinationDataFrame } from './map-to-destination-data-frame.js';
import { mapToDestinationSchema } from './map-to-destination-schema.js';
import { renameColumns } from './rename-columns.js';
import { replaceEmptyStringsWithNulls } from './replace-empty-strings-with-nulls.js';
import { replaceNullsWithDefaultValue } from './replace-nulls-with-default-value.js';
import { replaceStringInColumnName } from './replace-string-in-column-name.js';
import { replaceStringInColumnValue } from './replace-string-in-column-value.js';
import { selectAndCastColumns } from './select-and-cast-columns.js';
import { selectColumns } from './select-columns.js';
import { selectColumnsWithExpressions } from './select-columns-with-expressions.js';
import { splitColumn } from './split-column.js';
import { standardizeColumnNames } from './standardize-column-names.js';

export const COLUMN_STEPS = [
  applyTransforms,
  mapToDestinationSchema,
  mapToDestinationDataFrame,
  standardizeColumnNames,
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
  replaceStringInColumnValue,
  splitColumn,
  coalesceColumns,
  concatColumns,
  replaceEmptyStringsWithNulls,
  replaceNullsWithDefaultValue,
  fuzzySelect,
  selectAndCastColumns,
  cleanColumnNames,
] as const;
