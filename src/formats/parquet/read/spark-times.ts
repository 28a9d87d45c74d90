// Spark 2 wrote dates and timestamps in the hybrid Julian calendar, and later versions can be told to.
import * as arrow from 'apache-arrow';
import { type Footer, PHYSICAL } from '../common/metadata.js';

/** From these on, the two calendars agree: 1582-10-15, and for timestamps, whose zones differ too, 1900-01-01. */
const FIRST_SAFE_DAY = -141_427n;
const FIRST_SAFE_SECOND = -2_208_988_800n;

/** Gives, for a leaf of this file, the first value that means the same day in its calendar as in ours. */
export function calendarOf({
  properties = [],
}: Footer): (physical: number, type: arrow.DataType) => bigint | undefined {
  const spark = new Map(
    properties.map(({ key = '', value = '' }) => [key.replace('org.apache.spark.', 'spark '), value]),
  );
  const version = parseFloat(spark.get('spark version') ?? 'Infinity');
  return (physical, type) => {
    const isLegacy =
      physical === PHYSICAL.int96
        ? version < 3.1 || spark.has('spark legacyINT96')
        : version < 3 || spark.has('spark legacyDateTime');
    if (!isLegacy) return undefined;
    if (type.typeId === arrow.Type.Timestamp)
      return FIRST_SAFE_SECOND * 1000n ** BigInt((type as arrow.Timestamp).unit);
    return type.typeId === arrow.Type.Date ? FIRST_SAFE_DAY : undefined;
  };
}
