import { defineConfig } from 'vitest/config';
import ordinary from '../../vitest.config.js';

// These need Java and .venv, so `npm test` leaves them out.
export default defineConfig({
  test: { ...ordinary({ mode: 'test' }).test, include: ['test/cluster/*.spark.mjs'], testTimeout: 600_000 },
});
