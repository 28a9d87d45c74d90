// Countries beside a cast of strings, and time zones beside a loop over geo-tz.
import { find } from 'geo-tz/all';
import countries from 'i18n-iso-countries';
import { transform } from '../../dist/node/index.js';
import * as arrow from '../arrow.mjs';
import { draw, loadTable, tableOf } from '../data.mjs';
import { arrowColumns } from '../plain-values.mjs';
import { table, times, whole } from '../report.mjs';
import { measure } from '../timing.mjs';

const own = (input, step) => measure(() => transform(input, [step], { threads: 1 }));

export async function run({ rows }) {
  const names = Object.values(countries.getNames('en'));
  const places = tableOf(
    { name: new arrow.Utf8(), latitude: new arrow.Float64(), longitude: new arrow.Float64() },
    rows,
    (row) => ({
      name: names[draw(row, 1, names.length)],
      latitude: draw(row, 2, 130e6) / 1e6 - 60,
      longitude: draw(row, 3, 360e6) / 1e6 - 180,
    }),
  );
  const codes = await own(places, { type: 'CountryToAlphaCode', colName: 'name' });
  const cast = await own(loadTable('raw', rows), { type: 'CastColumns', columnDataTypeMapper: { weight: 'double' } });

  const zones = await own(places, { type: 'TimeZone', latitudeCol: 'latitude', longitudeCol: 'longitude' });
  const peakMB = process.resourceUsage().maxRSS / 1024;
  const [, latitudes, longitudes, found] = arrowColumns(zones.result);
  // It is slow enough for two runs to do: one that fills its cache, and one that uses it.
  const [coldLoop, warmLoop] = [0, 1].map(() => {
    const start = performance.now();
    const wrong = latitudes.findIndex((latitude, row) => find(latitude, longitudes[row])[0] !== found[row]);
    if (wrong >= 0) throw new Error(`The zones of ${latitudes[wrong]}, ${longitudes[wrong]} differ.`);
    return performance.now() - start;
  });
  const line = (job, ms, against, other) => [job, whole(ms), against, whole(other), times(other / ms)];
  const lines = [
    line('CountryToAlphaCode', codes.ms, 'a cast of strings to double', cast.ms),
    line('TimeZone, first call', zones.cold, 'a geo-tz loop, first run', coldLoop),
    line('TimeZone', zones.ms, 'a geo-tz loop, second run', warmLoop),
  ];
  return `${table(['step', 'ms', 'against', 'ms', 'ratio'], lines)}\n\nPeak memory of the process was ${whole(peakMB)} MB after flinthead's runs, and ${whole(process.resourceUsage().maxRSS / 1024)} MB after geo-tz's.`;
}
