import { distinct } from './distinct.js';
import { dropOldestDuplicates } from './drop-oldest-duplicates.js';
import { generateMd5Column } from './generate-md5-column.js';
import { groupBy } from './group-by.js';
import { validFromTo } from './valid-from-to.js';

export const KEY_STEPS = [generateMd5Column, dropOldestDuplicates, validFromTo, distinct, groupBy] as const;
