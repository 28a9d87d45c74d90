import { Kind } from '../../../../assembly/json/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { arrayOf, INT, STRING } from '../../../types/data-type.js';
import { type Families, simple } from '../../signatures/function.js';
import { FROM_JSON } from './from-json.js';
import { GET_JSON_OBJECT } from './path.js';
import { SCHEMA_OF_JSON } from './schema-of-json.js';
import { HIVE_LENIENCY, keyTexts, parseJson } from './tape.js';
import { TO_JSON } from './to-json.js';

const childrenOf = (text: Column, kind: Kind): Column =>
  kernels.jsonChildren(parseJson(text, HIVE_LENIENCY), kind, false);

const JSON_ARRAY_LENGTH = simple({
  names: ['json_array_length'],
  parameters: [STRING],
  returns: INT,
  handlesNulls: true,
  run([text]) {
    const lists = childrenOf(text, Kind.Array);
    return { ...kernels.rowSizes(lists), validity: lists.validity };
  },
});

const JSON_OBJECT_KEYS = simple({
  names: ['json_object_keys'],
  parameters: [STRING],
  returns: arrayOf(STRING),
  handlesNulls: true,
  run([text]) {
    const lists = childrenOf(text, Kind.Object);
    return { ...lists, children: [keyTexts(lists.children[0])] };
  },
});

export const JSON_FAMILIES: Families = {
  JSON: [TO_JSON, FROM_JSON, GET_JSON_OBJECT, JSON_ARRAY_LENGTH, JSON_OBJECT_KEYS, SCHEMA_OF_JSON],
};
