// Builds dist/. `--quick` builds only for Node, and with `--browser` for browsers too, but no type declarations.
// `--names` keeps the names of kernels and functions, for profilers.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';
import { builtModules } from './bundling/built-modules.mjs';
import { kernelsStamp, packedKernels, stampedKernels } from './bundling/kernels.mjs';
import { oneCore } from './bundling/one-core.mjs';
import { bundledLicences, bundling } from './bundling/packages.mjs';
import { withoutReference } from './bundling/without-reference.mjs';
import { bundleDefinitions, loadDefinitions } from './definitions.mjs';
import { pipelineSchema } from './pipeline-schema.mjs';

const { values: flags } = parseArgs({
  options: { quick: { type: 'boolean' }, browser: { type: 'boolean' }, names: { type: 'boolean', default: false } },
});

function bundle(platform, { plugins = [], define, splitting = true, ...options }) {
  const common = { bundle: true, target: 'es2023', logLevel: 'warning', platform, minify: !flags.names, plugins };
  return build({
    ...common,
    outdir: `dist/${platform}`,
    format: 'esm',
    splitting,
    packages: 'external',
    define: { KERNELS_STAMP: JSON.stringify(kernelsStamp()), ...define },
    plugins: [...plugins, builtModules(common), ...(splitting ? [oneCore] : [])],
    ...options,
  });
}

/** One CommonJS file, since V8 keeps no bytecode of modules for us; see src/storage/local/code-cache.ts. */
async function bundleCommand(common) {
  const { metafile } = await bundle('node', {
    ...common,
    // The command shares no table with an application, so it needs no peer's copy of apache-arrow.
    ...bundling('fastest-levenshtein', 'apache-arrow'),
    entryPoints: { command: 'src/cli/main.ts' },
    entryNames: '[name]-[hash]',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    splitting: false,
    metafile: true,
    supported: { ...common.supported, 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleUrl' },
  });
  const define = { COMMAND_BUNDLE: JSON.stringify(basename(Object.keys(metafile.outputs)[0])) };
  await bundle('node', { ...common, entryPoints: { cli: 'src/cli/launch.ts' }, define });
}

async function bundleForNode() {
  const common = {
    plugins: [withoutReference],
    // Node prints an uncaught error with its functions' names and its whole line of source.
    minify: false,
    minifySyntax: !flags.names,
    // As literals, their sets of characters would be built while the file is parsed.
    supported: { 'regexp-unicode-property-escapes': false },
  };
  await bundle('node', { ...common, ...bundling('fastest-levenshtein'), entryPoints: { index: 'src/index.ts' } });
  await bundleCommand(common);
  writeFileSync('dist/node/LICENSES.txt', bundledLicences());
}

function bundleForBrowsers() {
  return bundle('browser', { entryPoints: ['src/index.ts'], plugins: [withoutReference, packedKernels] });
}

function declareTypes() {
  const compiler = ['node_modules/typescript/bin/tsc', '--noEmit', 'false', '--emitDeclarationOnly'];
  execFileSync(process.execPath, compiler, { stdio: 'inherit' });
}

await buildKernels(flags);
rmSync('dist', { recursive: true, force: true });
await bundleForNode();
if (flags.browser || !flags.quick) await bundleForBrowsers();
writeFileSync('dist/kernels.wasm', stampedKernels());
bundleDefinitions();
writeFileSync('dist/pipeline.schema.json', JSON.stringify(pipelineSchema((await loadDefinitions()).STEPS)));
if (!flags.quick) declareTypes();
