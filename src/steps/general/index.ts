import { distinct } from './distinct.js';
import { explodeColumn } from './explode-column.js';
import { groupBy } from './group-by.js';
import { join } from './join.js';
import { limit } from './limit.js';
import { orderBy } from './order-by.js';

export const GENERAL_STEPS = [explodeColumn, join, distinct, orderBy, limit, groupBy] as const;
