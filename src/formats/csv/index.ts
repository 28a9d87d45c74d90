import type { Format } from '../common/format.js';
import { openCsv } from './open.js';
import { writeCsv } from './write.js';

export const csv: Format = { open: (input, context) => openCsv(input, context, false), write: writeCsv };
export const tsv: Format = { open: (input, context) => openCsv(input, context, true), write: writeCsv };
