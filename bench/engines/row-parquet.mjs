// JavaScript has no quick Parquet writer of its own, so the pure peers are lent parquet-wasm for that one step.
import { writeFileSync } from 'node:fs';
import { Table, writeParquet } from 'parquet-wasm/node';
import * as arrow from '../arrow.mjs';

export const parquetOf = (table) => writeParquet(Table.fromIPCStream(arrow.tableToIPC(table)));

export function writeColumns(columns, path) {
  const typeOf = (name) =>
    ({ id: new arrow.Int32(), amount: new arrow.Float64(), ts: new arrow.TimestampMillisecond() })[name] ??
    new arrow.Utf8();
  const vectors = Object.entries(columns).map(([name, values]) => [name, arrow.vectorFromArray(values, typeOf(name))]);
  writeFileSync(path, parquetOf(new arrow.Table(Object.fromEntries(vectors))));
}
