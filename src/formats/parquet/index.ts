import type { Format } from '../common/format.js';
import { openParquet } from './read/index.js';
import { writeParquet } from './write/index.js';

export const parquet: Format = { open: openParquet, write: writeParquet };
