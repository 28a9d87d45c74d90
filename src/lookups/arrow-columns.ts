// Lookups take and give Arrow data. Both of these need a scratch arena.
import type { Column } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { type Data, loadData } from '../columns/from-arrow.js';
import { standardData } from '../columns/to-arrow.js';
import { STRING } from '../types/data-type.js';

export const columnOf = (data: Data): Column => decode(loadData(data));
export const stringData = (column: Column): Data => standardData(column, STRING);
