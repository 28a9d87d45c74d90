import type { Families } from '../../function.js';

export const JSON_FAMILIES: Families = {};
