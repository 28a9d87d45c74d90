// Results of any engine as columns of plain values, so that they can be compared.
import { crc32 } from 'node:zlib';

const [TIMESTAMP, DECIMAL, LIST, STRUCT] = [10, 7, 12, 13];

function plain(value, type) {
  if (value === null || value === undefined) return null;
  if (type.typeId === TIMESTAMP) return Number(value);
  if (type.typeId === DECIMAL) return Number(value.toString()) / 10 ** type.scale;
  if (type.typeId === LIST) return Array.from(value, (item) => plain(item, type.children[0].type));
  if (type.typeId === STRUCT)
    return Object.fromEntries(type.children.map((field) => [field.name, plain(value[field.name], field.type)]));
  return value;
}

/** Timestamps become milliseconds, and decimals numbers. */
export function arrowColumns(table) {
  return table.schema.fields.map(({ type }, index) =>
    Array.from(table.getChildAt(index), (value) => plain(value, type)),
  );
}

export function arrowRows(table) {
  const [names, columns] = [table.schema.fields.map(({ name }) => name), arrowColumns(table)];
  return columns[0].map((_, row) => Object.fromEntries(names.map((name, index) => [name, columns[index][row]])));
}

export const rowColumns = (rows) => Object.keys(rows[0] ?? {}).map((name) => rows.map((row) => row[name]));

/** The row count, and a checksum that ignores the order of rows. */
export function digest(columns) {
  const text = (value) =>
    value instanceof Date ? value.getTime() : typeof value === 'object' && value ? JSON.stringify(value) : value;
  const count = columns[0]?.length ?? 0;
  let checksum = 0;
  for (let row = 0; row < count; row++)
    checksum = (checksum + crc32(columns.map((column) => String(text(column[row]) ?? null)).join('\0'))) >>> 0;
  return `${count} rows, checksum ${checksum}`;
}
