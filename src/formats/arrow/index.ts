import type { Format } from '../common/format.js';
import { openArrow } from './read.js';
import { writeArrow } from './write.js';

export const arrowFile: Format = { open: openArrow, write: (...args) => writeArrow('file', ...args) };
export const arrowStream: Format = { open: openArrow, write: (...args) => writeArrow('stream', ...args) };
