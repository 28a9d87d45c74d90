import { createRequire } from 'node:module';
import { tableToIPC } from '../arrow.mjs';
import { arrowColumns } from '../plain-values.mjs';
import { QUERIES } from './queries.mjs';

const require = createRequire(import.meta.url);
const duckdb = require('@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs');
/** These need extensions that it would have to download. */
const SKIPPED = ['nested', 'csv', 'jsonl'];

export async function prepare({ name, tables, load }) {
  if (SKIPPED.includes(name)) return undefined;
  const bundle = (build) => ({ mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${build}.wasm`) });
  const database = await duckdb.createDuckDB(
    { mvp: bundle('mvp'), eh: bundle('eh') },
    new duckdb.VoidLogger(),
    duckdb.NODE_RUNTIME,
  );
  await database.instantiate();
  const connection = database.connect();
  connection.query('SET autoload_known_extensions = false; SET autoinstall_known_extensions = false');
  for (const table of tables) {
    connection.insertArrowFromIPCStream(tableToIPC(load(table)), { name: 'loaded' });
    connection.query(
      `CREATE TABLE ${table} AS SELECT * ${table === 'raw' ? '' : 'REPLACE (make_timestamp(epoch_us(ts)) AS ts)'} FROM loaded; DROP TABLE loaded`,
    );
  }
  return { run: () => connection.query(QUERIES[name]), columns: arrowColumns };
}
