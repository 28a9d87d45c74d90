import { countryToAlphaCode } from './country-to-alpha-code.js';
import { timeZone } from './time-zone.js';

export const LOOKUP_STEPS = [timeZone, countryToAlphaCode] as const;
