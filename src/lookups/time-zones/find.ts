import { fixedColumn } from '../../columns/column.js';
import type { Data } from '../../columns/from-arrow.js';
import { fillNulls } from '../../columns/interleave.js';
import { expand, gather } from '../../columns/select.js';
import { constantOf, fromValues } from '../../columns/values.js';
import { allocateInts, withScratch } from '../../memory/arena.js';
import { copyOut } from '../../memory/copy.js';
import { type BatchWarning, handleFailures, watchWarnings } from '../../sql/expressions/failures.js';
import { DOUBLE, STRING } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { columnOf, stringData } from '../arrow-columns.js';
import { loadAtlas } from './atlas.js';

/** With NaN for null. They are copied out of the arena, which does not outlast a wait for tiles. */
function degreesOf(data: Data): Float64Array {
  return withScratch(() => {
    const { values, length } = expand(fillNulls(columnOf(data), constantOf(NaN, DOUBLE, data.length)));
    return new Float64Array(copyOut(values, 8 * length).buffer, 0, length);
  });
}

export async function findTimeZones(
  latitudes: Data,
  longitudes: Data,
  warn: (warning: BatchWarning) => void,
  dataUrl: string | undefined,
): Promise<Data> {
  const atlas = await loadAtlas(dataUrl);
  const [north, east] = [degreesOf(latitudes), degreesOf(longitudes)];
  const zones = await atlas.zonesAt(north, east);
  const sample = (row: number): string => `(${north[row]}, ${east[row]})`;
  return withScratch(() => {
    const names = gather(fromValues(atlas.names, STRING), fixedColumn(zones.length, 4, allocateInts(zones)));
    watchWarnings(warn, () =>
      handleFailures(names, [columnOf(latitudes), columnOf(longitudes)], {
        onFailure: 'report',
        reason: 'gave no place on the globe and became null',
        sample,
        error: (row) => new FlintheadError('INVALID_COORDINATES', `${sample(row)} is no latitude and longitude.`),
      }),
    );
    return stringData(names);
  });
}
