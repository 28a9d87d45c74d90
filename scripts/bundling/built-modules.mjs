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

/** The names are read from the package's own loader, so a release that changes them fails the build. */
function zstd({ platform }) {
  const folder = 'node_modules/@bokuweb/zstd-wasm/dist/web';
  const [loader, wasm] = [readFileSync(`${folder}/zstd.js`, 'utf8'), readFileSync(`${folder}/zstd.wasm`)];
  const functions = ['ZSTD_compress', 'ZSTD_compressBound', 'ZSTD_decompress', 'ZSTD_isError', 'malloc', 'free'];
  const patterns = {
    memory: /wasmMemory = wasmExports\['(\w+)'/,
    start: /addOnInit\(wasmExports\['(\w+)'/,
    grow: /(\w+): _emscripten_resize_heap/,
    ...Object.fromEntries(functions.map((name) => [name, RegExp(`'_${name}'\\] = wasmExports\\['(\\w+)'`)])),
  };
  const names = Object.fromEntries(Object.entries(patterns).map(([name, pattern]) => [name, pattern.exec(loader)[1]]));
  return `/*! Built by @bokuweb/zstd-wasm (MIT).
${readFileSync('scripts/bundling/zstandard-licence.txt', 'utf8')}*/
    export const PACKED_WASM = '${platform === 'node' ? wasm.toString('base64') : packed(wasm)}';
    export const NAMES = ${JSON.stringify(names)};`;
}

const MAKERS = { 'worker-source': workerSource, 'country-files': countryFiles, zstd };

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
