import { relative, resolve } from 'node:path';

/**
 * esbuild makes a chunk for each set of entries that share code, and every chunk costs time at import.
 * Here each part that is loaded on first use imports the whole core, which then stays in one piece.
 */
export const oneCore = {
  name: 'one-core',
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: relative('.', resolve(resolveDir, path)), namespace: 'lazy' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `import './src/index.js'; export * from ${JSON.stringify(`./${path}`)};`,
      resolveDir: '.',
    }));
  },
};
