import type { Families } from '../../signatures/function.js';
import { TIME_BUCKET } from './buckets.js';
import { CALENDAR_FUNCTIONS } from './calendar.js';
import { EPOCH_FUNCTIONS } from './epoch.js';
import { EXTRACTING_FUNCTIONS } from './fields.js';
import { MAKING_FUNCTIONS } from './make.js';
import { REFUSED_FUNCTIONS } from './refused.js';
import { TEXT_FUNCTIONS } from './text.js';
import { UNIT_FUNCTIONS } from './units.js';
import { ZONE_FUNCTIONS } from './zones.js';

export const DATETIME_FAMILIES: Families = {
  'Dates and timestamps': [
    ...EXTRACTING_FUNCTIONS,
    ...CALENDAR_FUNCTIONS,
    ...UNIT_FUNCTIONS,
    ...MAKING_FUNCTIONS,
    ...EPOCH_FUNCTIONS,
    ...ZONE_FUNCTIONS,
    ...TEXT_FUNCTIONS,
    TIME_BUCKET,
    ...REFUSED_FUNCTIONS,
  ],
};
