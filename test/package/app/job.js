// A threaded pipeline with every part that is loaded on first use.
import { tableFromArrays } from 'apache-arrow';
import { parsePipeline, readTable, tableToBytes, toRows, transform } from 'flinthead';

const ROWS = 200_000;

export const PIPELINE = `
- { type: FilterRecords, filterCondition: md5(string(id)) = md5('7') }
- { type: TimeZone, latitudeCol: lat, longitudeCol: lon }
- { type: AddColumn, columnName: country, columnValue: Schweiz }
- { type: CountryToAlphaCode, colName: country }
- { type: SelectColumns, columnNames: [id, TimeZone, country] }`;

export const places = tableFromArrays({
  id: Int32Array.from({ length: ROWS }, (_, row) => row),
  lat: new Float64Array(ROWS).fill(47.5596),
  lon: new Float64Array(ROWS).fill(7.5886),
});

/** No job waits for a worker to start, so this goes on until one has worked or failed. */
export async function job(workerReplies) {
  const { steps } = await parsePipeline(PIPELINE);
  let result, warnings;
  const options = { threads: 2, timeZoneDataUrl: '/geo-tz', onReport: (report) => ({ warnings } = report) };
  do result = await transform(places, steps, options);
  while (workerReplies() < 2 && warnings.length === 0);
  return { rows: toRows(await readTable(await tableToBytes(result, { format: 'parquet' }))), warnings };
}
