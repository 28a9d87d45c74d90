import type { Node } from '../common/tree.js';
import { parseHocon } from './parse.js';
import { resolveHocon, type Surroundings } from './resolve.js';

export function readHocon(text: string, surroundings: Surroundings): Node {
  return resolveHocon(parseHocon(text), surroundings);
}
