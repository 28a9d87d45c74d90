import { defineConfig } from 'vitest/config';

/** These are slow, and run only when `--mode` names them. */
const APART = ['browser', 'package'];

export default defineConfig(({ mode }) => ({
  // Tests import the built package, as users do.
  test: {
    testTimeout: 120_000,
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    ...(APART.includes(mode)
      ? { include: [`test/${mode}/*.test.mjs`], hookTimeout: 900_000, expect: { poll: { timeout: 60_000 } } }
      : { include: ['test/**/*.test.mjs'], exclude: APART.map((folder) => `test/${folder}/**`) }),
  },
}));
