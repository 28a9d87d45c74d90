import type { Families } from '../../function.js';

export const COLLECTION_FAMILIES: Families = {};
