// What a page downloads of flinthead and its dependencies, minified and gzipped, without apache-arrow.
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** Each part that loads on first use, by a text that only its files hold. */
const LATER = {
  worker: 'delivered to the worker',
  Parquet: 'a page index is malformed',
  Zstandard: 'ZSTD_compressBound:',
  'time zones': 'timezones.geojson.geo.dat',
  countries: 'Schweiz',
  YAML: 'YAMLParseError',
};

export async function browserSizes(project) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: "export * from 'flinthead';", resolveDir: project },
    outdir: 'out',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    external: ['apache-arrow'],
    metafile: true,
    write: false,
  });
  const core = new Set(['out/stdin.js']);
  for (const file of core)
    for (const { path, kind, external } of metafile.outputs[file].imports)
      if (kind === 'import-statement' && !external) core.add(path);

  const isCore = ({ path }) => core.has(`out/${basename(path)}`);
  const sizeOf = (files) => files.reduce((total, { contents }) => total + gzipSync(contents).length, 0);
  const holding = (text) => outputFiles.filter((file) => !isCore(file) && file.text.includes(text));
  return {
    core: sizeOf(outputFiles.filter(isCore)),
    later: Object.fromEntries(Object.entries(LATER).map(([part, text]) => [part, sizeOf(holding(text))])),
  };
}
