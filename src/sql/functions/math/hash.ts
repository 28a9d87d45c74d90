import { kernels } from '../../../columns/kernels.js';
import { BINARY, STRING } from '../../../types/data-type.js';
import { simple, type SqlFunction } from '../../function.js';

export const HASH_FUNCTIONS: readonly SqlFunction[] = [
  simple({ names: ['md5'], parameters: [BINARY], returns: STRING, run: ([bytes]) => kernels.md5(bytes) }),
];
