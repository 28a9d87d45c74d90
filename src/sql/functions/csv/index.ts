import type { Families } from '../../function.js';

export const CSV_FAMILIES: Families = {};
