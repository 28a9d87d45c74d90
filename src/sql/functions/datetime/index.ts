import type { Families } from '../../function.js';

export const DATETIME_FAMILIES: Families = {};
