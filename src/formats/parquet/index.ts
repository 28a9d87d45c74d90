import type { Format } from '../common/format.js';
import { writeParquet } from './write.js';

export const parquet: Format = {
  open: async (input) => (await import('./read.js')).openParquet(input),
  write: writeParquet,
};
