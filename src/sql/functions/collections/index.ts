import type { Families } from '../../signatures/function.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import { ARRAY_LOOKUPS, MAP_LOOKUPS } from './lookups.js';
import { MAP_FUNCTIONS } from './maps.js';
import { ORDERING_FUNCTIONS } from './ordering.js';
import { SEQUENCE } from './sequence.js';
import { SET_FUNCTIONS } from './sets.js';

export const COLLECTION_FAMILIES: Families = {
  Arrays: [...ARRAY_FUNCTIONS, ...ARRAY_LOOKUPS, ...SET_FUNCTIONS, ...ORDERING_FUNCTIONS, SEQUENCE],
  Maps: [...MAP_FUNCTIONS, ...MAP_LOOKUPS],
  Lambdas: HIGHER_ORDER_FUNCTIONS,
};
