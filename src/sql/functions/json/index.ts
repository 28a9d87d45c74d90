import type { Families } from '../../function.js';
import { TO_JSON } from './to-json.js';

export const JSON_FAMILIES: Families = { JSON: [TO_JSON] };
