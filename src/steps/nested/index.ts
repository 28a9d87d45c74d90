import { castNestedColumn } from './cast-nested-column.js';
import { convertArrayOfStructToArrayOfJsonString } from './convert-array-of-struct-to-array-of-json-string.js';
import { convertColumnToJson } from './convert-column-to-json.js';
import { convertJsonStringToStruct } from './convert-json-string-to-struct.js';
import { explodeColumn } from './explode-column.js';
import { flattenSchema } from './flatten-schema.js';

export const NESTED_STEPS = [
  castNestedColumn,
  flattenSchema,
  convertColumnToJson,
  convertArrayOfStructToArrayOfJsonString,
  convertJsonStringToStruct,
  explodeColumn,
] as const;
