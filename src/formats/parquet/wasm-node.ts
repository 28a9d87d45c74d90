// `#parquet` for Node.
import { createRequire } from 'node:module';

export type ParquetWasm = Pick<typeof import('parquet-wasm/esm'), 'readParquet' | 'readSchema' | 'wasmMemory'>;

/** Each call gives a new instance. The package makes one as it is loaded, so it is kept out of the cache of modules. */
export async function loadParquetWasm(): Promise<ParquetWasm> {
  const require = createRequire(import.meta.url);
  const path = require.resolve('parquet-wasm/node');
  const cached = require.cache[path];
  delete require.cache[path];
  try {
    return require(path) as ParquetWasm;
  } finally {
    if (cached) require.cache[path] = cached;
    else delete require.cache[path];
  }
}
