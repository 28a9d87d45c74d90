// The modules that the build makes up. src/platform/built-modules.d.ts declares them.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { packed } from './kernels.mjs';

const require = createRequire(import.meta.url);
const licenceOf = (file) => `/*! ${file}\n${readFileSync(`node_modules/${file}`, 'utf8')}*/`;

async function workerSource(options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: ['src/worker.ts'],
    format: 'iife',
    write: false,
    metafile: true,
  });
  if (Object.keys(metafile.inputs).some((file) => file.includes('apache-arrow')))
    throw new Error('The worker must not import apache-arrow.');
  return `${licenceOf('fastest-levenshtein/LICENSE.md')}\nexport default ${JSON.stringify(outputFiles[0].text)};`;
}

function countryFiles() {
  const locales = require('i18n-iso-countries/supportedLocales.json');
  const paths = ['codes.json', ...locales.map((locale) => `langs/${locale}.json`)];
  return `
    ${paths.map((path, index) => `import file${index} from 'i18n-iso-countries/${path}';`).join('\n')}
    export default {
      'supportedLocales.json': ${JSON.stringify(locales)},
      ${paths.map((path, index) => `'${path}': file${index}`).join(',\n')}
    };`;
}

async function parquetWasm({ target }) {
  const { outputFiles } = await build({
    stdin: {
      contents: "export { default, readParquet, readSchema, wasmMemory } from 'parquet-wasm/esm';",
      resolveDir: '.',
    },
    bundle: true,
    target,
    format: 'iife',
    globalName: 'library',
    // Or an application's bundler would look for the file that this URL leads to.
    define: { 'import.meta.url': 'undefined' },
    write: false,
  });
  const wasm = readFileSync(require.resolve('parquet-wasm/esm/parquet_wasm_bg.wasm'));
  return `${licenceOf('parquet-wasm/LICENSE_MIT')}
    export const PACKED_WASM = '${packed(wasm)}';
    export function newLibrary() { ${outputFiles[0].text}; return library; }`;
}

const MAKERS = { 'worker-source': workerSource, 'country-files': countryFiles, 'parquet-wasm': parquetWasm };

/** `options` are those for a bundle within the bundle. */
export function builtModules(options) {
  return {
    name: 'built-modules',
    setup(builder) {
      builder.onResolve({ filter: /^flinthead:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'built' }));
      builder.onLoad({ filter: /./, namespace: 'built' }, async ({ path }) => ({
        contents: await MAKERS[path](options),
        resolveDir: '.',
      }));
    },
  };
}
