import { distinct } from './distinct.js';
import { explodeColumn } from './explode-column.js';
import { limit } from './limit.js';

export const GENERAL_STEPS = [explodeColumn, distinct, limit] as const;
