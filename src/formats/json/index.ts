import type { Format } from '../common/format.js';
import { openJson } from './open.js';
import { writeRecords } from './write.js';

const format = (asLines: boolean): Format => ({
  open: (input, context) => openJson(input, context, asLines),
  write: (rows, context) => writeRecords(rows, context, asLines),
});

export const json = format(false);
export const jsonLines = format(true);
