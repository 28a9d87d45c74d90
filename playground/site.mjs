import { build } from 'esbuild';
import { ISOLATED, serve } from '../scripts/static-server.mjs';

const OUTPUT = 'build/playground';

/** The page can reach no other origin. Only Arquero needs `unsafe-eval`. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval' 'unsafe-eval'; worker-src blob:";

export async function servePlayground(port) {
  await build({
    entryPoints: ['playground/app/main.js'],
    outdir: OUTPUT,
    bundle: true,
    format: 'esm',
    splitting: true,
    logLevel: 'warning',
  });
  const folders = {
    '/': 'playground/public',
    '/app/': OUTPUT,
    '/samples/': 'node_modules/vega-datasets/data',
    '/geo-tz/': 'node_modules/geo-tz/data',
  };
  return serve(folders, { port, headers: { ...ISOLATED, 'Content-Security-Policy': POLICY } });
}
