// The package does not export the steps' definitions, so the tools that describe them bundle their own copy.
import { buildSync } from 'esbuild';
import { fileURLToPath } from 'node:url';

const BUNDLE = new URL('../build/step-definitions.mjs', import.meta.url);

export function bundleStepDefinitions() {
  buildSync({
    entryPoints: ['src/steps/index.ts'],
    outfile: fileURLToPath(BUNDLE),
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'warning',
  });
}

/** As of the last build. */
export async function loadStepDefinitions() {
  return (await import(BUNDLE.href)).STEPS;
}
