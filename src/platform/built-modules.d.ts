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

/** Zstandard's WebAssembly, and the shortened names of its exports and of the import that grows its memory. */
declare module 'flinthead:zstd' {
  export const PACKED_WASM: string;
  export const NAMES: Readonly<Record<string, string>>;
}

/** The name of the custom section that tells this build's kernels.wasm from any other. */
declare const KERNELS_STAMP: string;

/** The name of the file that the build makes of src/cli/main.ts. */
declare const COMMAND_BUNDLE: string;
