import { tableFromArrays } from 'apache-arrow';
import fc from 'fast-check';
import { transform } from 'flinthead';
import { find } from 'geo-tz/all';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { run } from '../steps/support.mjs';
import { table } from '../support/tables.mjs';

const STEP = { type: 'TimeZone', latitudeCol: 'lat', longitudeCol: 'lon' };
const zoneAt = ([latitude, longitude]) => find(latitude, longitude)[0];

async function expectAgreement(points) {
  const [lat, lon] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const zones = [...(await transform(tableFromArrays({ lat, lon }), [STEP])).getChild('TimeZone')];
  expect(points.filter((point, row) => zones[row] !== zoneAt(point))).toEqual([]);
}

function scattered(numRuns, [south, north], [west, east]) {
  const share = fc.noBias(fc.nat(2 ** 30));
  return fc
    .sample(fc.tuple(share, share), { seed: 7, numRuns })
    .map(([y, x]) => [south + ((north - south) * y) / 2 ** 30, west + ((east - west) * x) / 2 ** 30]);
}

test('agrees with geo-tz on scattered points', () => expectAgreement(scattered(8000, [-90, 90], [-180, 180])));

test('agrees at the poles, the date line, the meridians between sea zones, and the edges of quadrants', () => {
  const latitudes = [90, 89.99995, 89.9999, 89.9999 / 2, 66, 0, -0, -16.8, -45, -89.9999 / 4, -85, -89.9999, -90];
  const meridians = Array.from({ length: 49 }, (_, index) => 7.5 * index - 180);
  const longitudes = [...meridians, 179.9999, 179.99995, 179.9999 / 2, -179.9999 / 8].flatMap((x) => [
    x,
    -x,
    x * (1 - 2 ** -53),
  ]);
  return expectAgreement(latitudes.flatMap((latitude) => longitudes.map((longitude) => [latitude, longitude])));
});

test('agrees on both sides of a border, to the last bit', () => {
  const starts = [...scattered(100, [44, 52], [4, 24]), ...scattered(100, [30, 49], [-120, -85])];
  const points = starts.flatMap((start) => {
    let [inside, outside] = [start, [start[0] + 2, start[1] + 3]];
    if (zoneAt(inside) === zoneAt(outside)) return [];
    for (let halving = 0; halving < 55; halving++) {
      const middle = [(inside[0] + outside[0]) / 2, (inside[1] + outside[1]) / 2];
      if (zoneAt(middle) === zoneAt(start)) inside = middle;
      else outside = middle;
    }
    // The polygons' corners lie on a grid of millionths of a degree.
    return [inside, outside, inside.map((degrees) => Math.round(degrees * 1e6) / 1e6)];
  });
  expect(points.length).toBeGreaterThan(250);
  return expectAgreement(points);
});

test('casts its columns, and reports points that are not on the globe', async () => {
  const input = table(
    'lat string, lon int',
    [
      ['0', 0],
      ['48.85', 2],
      ['91', 2],
      ['NaN', 2],
      [null, 200],
      ['1', 181],
    ],
    2,
  ).slice(1);
  const { rows, warnings } = await run(input, { ...STEP, columnOutputName: 'lon' });
  expect(rows.map(([, zone]) => zone)).toEqual(['Europe/Paris', null, null, null, null]);
  expect(warnings).toMatchObject([{ count: 3, samples: ['(91, 2)', '(NaN, 2)', '(1, 181)'] }]);
});

test('missing data is a clear error, and is tried again', () => {
  const script = `
    import { fromRows, transform } from 'flinthead';
    const attempt = () => transform(fromRows([{ lat: 48.85, lon: 2.35 }]), [${JSON.stringify(STEP)}]);
    process.env.GEO_TZ_DATA_PATH = 'test/fixtures';
    console.log(await attempt().catch((error) => error.code));
    delete process.env.GEO_TZ_DATA_PATH;
    console.log((await attempt()).get(0).TimeZone);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    'LOOKUP_DATA_NOT_FOUND\nEurope/Paris\n',
  );
});
