import { convertArrayOfStructToArrayOfJsonString } from './convert-array-of-struct-to-array-of-json-string.js';
import { convertColumnToJson } from './convert-column-to-json.js';
import { convertJsonStringToStruct } from './convert-json-string-to-struct.js';

export const JSON_STEPS = [
  convertColumnToJson,
  convertArrayOfStructToArrayOfJsonString,
  convertJsonStringToStruct,
] as const;
