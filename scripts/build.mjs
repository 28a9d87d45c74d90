// Builds dist/. `--quick` leaves out the type declarations; `--names` keeps the kernels' names, for profilers.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';
import { pipelineSchema } from './pipeline-schema.mjs';
import { bundleDefinitions, loadDefinitions } from './definitions.mjs';

const { values: flags } = parseArgs({
  options: { quick: { type: 'boolean' }, names: { type: 'boolean', default: false } },
});

const COMMON = { bundle: true, target: 'es2023', logLevel: 'warning' };

/** Gives src/worker.ts, bundled, as the text of the module `flinthead:worker-source`. */
function inlineWorker(platform) {
  return {
    name: 'inline-worker',
    setup(builder) {
      builder.onResolve({ filter: /^flinthead:worker-source$/ }, () => ({
        path: 'worker-source',
        namespace: 'inline',
      }));
      builder.onLoad({ filter: /./, namespace: 'inline' }, async () => {
        const { outputFiles, metafile } = await build({
          ...COMMON,
          platform,
          entryPoints: ['src/worker.ts'],
          format: 'iife',
          minify: !flags.names,
          write: false,
          metafile: true,
        });
        if (Object.keys(metafile.inputs).some((file) => file.includes('apache-arrow')))
          throw new Error('The worker must not import apache-arrow.');
        return { contents: outputFiles[0].text, loader: 'text' };
      });
    },
  };
}

await buildKernels(flags);
rmSync('dist', { recursive: true, force: true });
await build({
  ...COMMON,
  platform: 'node',
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
  outdir: 'dist/node',
  format: 'esm',
  splitting: true,
  packages: 'external',
  plugins: [inlineWorker('node')],
});
bundleDefinitions();
writeFileSync('dist/pipeline.schema.json', JSON.stringify(pipelineSchema((await loadDefinitions()).STEPS)));
if (!flags.quick)
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noEmit', 'false', '--emitDeclarationOnly'], {
    stdio: 'inherit',
  });
