/** src/worker.ts bundled into one text by the build, so that no bundler can lose the file. */
declare module 'flinthead:worker-source' {
  const source: string;
  export default source;
}
