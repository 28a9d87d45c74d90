// The package does not export its definitions, so the tools that describe them bundle their own copy.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const BUNDLE = new URL('../build/definitions.mjs', import.meta.url);
const ENTRY = `
  import { FAMILIES } from './src/sql/functions/index.ts';
  import { RELATIONAL_FAMILIES } from './src/sql/aggregates/index.ts';
  export { STEPS } from './src/steps/index.ts';
  export const FUNCTION_FAMILIES = { ...FAMILIES, ...RELATIONAL_FAMILIES };`;

export function bundleDefinitions() {
  buildSync({
    stdin: { contents: ENTRY, resolveDir: '.' },
    outfile: fileURLToPath(BUNDLE),
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'warning',
  });
}

/** `STEPS` and `FUNCTION_FAMILIES`, as of the last build. */
export const loadDefinitions = () => import(BUNDLE.href);
