import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests import the built package, as users do.
  test: {
    include: ['test/**/*.test.mjs'],
    testTimeout: 120_000,
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
  },
});
