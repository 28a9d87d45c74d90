import { writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { dataPath } from '../data.mjs';
import { fileQuery, QUERIES } from './queries.mjs';
import { parquetOf } from './row-parquet.mjs';

const quoted = (path) => `'${path.replaceAll("'", "''")}'`;

async function connect(threads) {
  return (
    await DuckDBInstance.create(':memory:', { threads: String(threads), autoinstall_known_extensions: 'false' })
  ).connect();
}

async function columnsOf(connection, rows) {
  const described = (await connection.runAndReadAll(`DESCRIBE FROM ${rows}`)).getRowsJS();
  const plain = described.map(([name, type]) =>
    type.startsWith('TIMESTAMP')
      ? `epoch_ms("${name}")`
      : type.startsWith('DECIMAL')
        ? `"${name}"::DOUBLE`
        : `"${name}"`,
  );
  return (await connection.runAndReadAll(`SELECT ${plain.join()} FROM ${rows}`)).getColumnsJS();
}

export const parquetColumns = async (path) => columnsOf(await connect(1), quoted(path));

export async function prepare({ name, tables, load, input, output, threads }) {
  const connection = await connect(threads);
  if (input) return { run: () => connection.run(fileQuery(name, input, output)) };
  for (const table of tables) {
    const path = dataPath('duckdb', 0, 'parquet');
    writeFileSync(path, parquetOf(load(table)));
    await connection.run(
      `CREATE TABLE ${table} AS SELECT * ${['orders', 'updates'].includes(table) ? 'REPLACE (make_timestamp(epoch_us(ts)) AS ts)' : ''} FROM ${quoted(path)}`,
    );
  }
  // The result is made whole, and stays in DuckDB's own vectors.
  return { run: () => connection.run(QUERIES[name]), columns: () => columnsOf(connection, `(${QUERIES[name]})`) };
}
