// Arrow data in a table's own types.
import { type Column, nullColumn } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { exportColumn } from '../../columns/export.js';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { toData } from '../../columns/to-arrow.js';
import { castColumn } from '../../sql/casts/cast.js';
import { canCast, type CastOptions } from '../../sql/casts/rules.js';
import { fromArrowType, toArrowType } from '../../types/arrow.js';
import { type DataType, typeName } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';

/** A value that does not fit is an error. Struct fields go by name, and missing ones are null. */
export function castExactly(column: Column, from: DataType, to: DataType, timeZone = 'UTC'): Column {
  const options: CastOptions = { mode: 'ansi', byName: true, reported: false, timeZone, now: 0n };
  if (!canCast(from, to, options))
    throw new FlintheadError('DATATYPE_MISMATCH', `${typeName(from)} cannot be cast to the table's ${typeName(to)}.`);
  return castColumn(column, from, to, options);
}

export function loadAs(data: Data | undefined, type: DataType, length: number, timeZone?: string): Column {
  return data
    ? castExactly(decode(loadData(data)), fromArrowType(data.type), type, timeZone)
    : nullColumn(type, length);
}

export const exported = (column: Column, type: DataType): Data => toData(exportColumn(column, type), toArrowType(type));
