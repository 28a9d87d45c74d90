// Two habits of Spark's files: timestamps of 96 bits, and the hybrid Julian calendar of Spark 2.
import * as arrow from 'apache-arrow';
import type { Data } from '../../columns/from-arrow.js';
import { childFields } from '../../types/arrow.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { type Footer, PHYSICAL, type SchemaElement } from './metadata.js';

type Field = arrow.Field<arrow.DataType>;

/** From these on, the two calendars agree: 1582-10-15, and for timestamps, whose zones differ too, 1900-01-01. */
const FIRST_SAFE_DAY = -141_427;
const FIRST_SAFE_SECOND = -2_208_988_800n;

/** Nanoseconds end in 2262, so INT96 is read as microseconds in UTC, as Spark reads it. */
export function withExactInt96(field: Field, leaves: readonly SchemaElement[]): Field {
  if (!leaves.some(({ type }) => type === PHYSICAL.int96)) return field;
  let leaf = 0;
  function retyped(member: Field): Field {
    const children = childFields(member.type).map(retyped);
    if (children.length)
      return member.clone({
        type: Object.assign(Object.create(Object.getPrototypeOf(member.type)), member.type, { children }),
      });
    if (leaves[leaf++]?.type !== PHYSICAL.int96) return member;
    return member.clone({ type: new arrow.TimestampMicrosecond((member.type as arrow.Timestamp).timezone ?? 'UTC') });
  }
  return retyped(field);
}

const leavesOf = (data: Data): Data[] => (data.children.length ? (data.children as Data[]).flatMap(leavesOf) : [data]);

function isAncient(data: Data): boolean {
  const { typeId, unit } = data.type as arrow.Timestamp | arrow.Date_;
  if (typeId !== arrow.Type.Date && typeId !== arrow.Type.Timestamp) return false;
  const first = typeId === arrow.Type.Date ? FIRST_SAFE_DAY : FIRST_SAFE_SECOND * 1000n ** BigInt(unit);
  const values = data.values as Int32Array | BigInt64Array;
  for (let row = 0; row < data.length; row++) if (values[row] < first && data.getValid(row)) return true;
  return false;
}

/** Gives a check that refuses the values which mean another day in the file's calendar than in ours. */
export function calendarCheck({
  properties = [],
}: Footer): (data: Data, name: string, leaves: readonly SchemaElement[]) => void {
  const spark = new Map(
    properties.map(({ key = '', value = '' }) => [key.replace('org.apache.spark.', 'spark '), value]),
  );
  const version = parseFloat(spark.get('spark version') ?? 'Infinity');
  const isLegacy = ({ type }: SchemaElement): boolean =>
    type === PHYSICAL.int96
      ? version < 3.1 || spark.has('spark legacyINT96')
      : version < 3 || spark.has('spark legacyDateTime');
  return (data, name, leaves) => {
    if (!leaves.some(isLegacy) || !leavesOf(data).some((leaf, index) => isLegacy(leaves[index]) && isAncient(leaf)))
      return;
    throw new FlintheadError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      `${quoteName(name)} holds a date before 1582-10-15 or a timestamp before 1900 in Spark's legacy hybrid calendar, ` +
        'which is not supported. Write the file again with Spark 3.1 or later and the rebase modes CORRECTED.',
    );
  };
}
