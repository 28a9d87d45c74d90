// `#parquet` for browsers.
import { unpack } from '../../platform/browser-unpack.js';

let compiled: WebAssembly.Module | undefined;

/** Each call gives a new instance. */
export async function loadParquetWasm(): Promise<typeof import('parquet-wasm/esm')> {
  const { newLibrary, PACKED_WASM } = await import('flinthead:parquet-wasm');
  compiled ??= await WebAssembly.compile(await unpack(PACKED_WASM));
  const library = newLibrary();
  await library.default({ module_or_path: compiled });
  return library;
}
