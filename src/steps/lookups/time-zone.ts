import type { Lookup } from '../../plan/logical/plan.js';
import { DOUBLE } from '../../types/data-type.js';
import { defaulted, required, text } from '../common/options.js';
import { defineStep } from '../common/step.js';
import { withLookup } from './lookup.js';

const alone: Lookup['alone'] = ([latitudeCol, longitudeCol], columnOutputName) => ({
  type: 'TimeZone',
  latitudeCol,
  longitudeCol,
  columnOutputName,
});

export const timeZone = defineStep({
  types: ['TimeZone'],
  summary:
    'The IANA name of the time zone at each point; at sea, one such as `Etc/GMT+9`. A null gives null. So does NaN or a point out of range, and those are reported.',
  options: {
    latitudeCol: required(text, 'Degrees north, from -90 to 90.'),
    longitudeCol: required(text, 'Degrees east, from -180 to 180.'),
    columnOutputName: defaulted(text, 'TimeZone', 'The column to add or replace.'),
  },
  example: {
    input: {
      schema: 'lat double, lon double',
      rows: [
        [59.91, 10.75],
        [0.5, -140],
        [120, 30],
      ],
    },
    options: { latitudeCol: 'lat', longitudeCol: 'lon' },
  },
  plan(input, { latitudeCol, longitudeCol, columnOutputName }, context) {
    const find: Lookup['find'] = async ({ columns: [latitudes, longitudes] }, warn) => {
      const { findTimeZones } = await import('../../lookups/time-zones/find.js');
      return findTimeZones(latitudes, longitudes, warn, context.timeZoneDataUrl);
    };
    return withLookup(
      input,
      { from: [latitudeCol, longitudeCol], type: DOUBLE, name: columnOutputName, find, alone },
      context,
    );
  },
});
