/** src/worker.ts bundled into one text by the build, so that no bundler can lose the file. */
declare module 'flinthead:worker-source' {
  const source: string;
  export default source;
}

/** For browsers: the contents of the JSON files of i18n-iso-countries, by their paths. */
declare module 'flinthead:country-files' {
  const files: Readonly<Record<string, unknown>>;
  export default files;
}

/** For browsers: parquet-wasm, whose own way to find its WebAssembly does not survive every bundler. */
declare module 'flinthead:parquet-wasm' {
  export const PACKED_WASM: string;
  /** A copy of the package's module that has no instance yet. */
  export function newLibrary(): typeof import('parquet-wasm/esm');
}

/** The name of the custom section that tells this build's kernels.wasm from any other. */
declare const KERNELS_STAMP: string;
