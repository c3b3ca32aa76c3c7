import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import './scripts/wasm.js';

// By default a machine with two cores would run one file at a time.
const maxWorkers = Math.max(2, availableParallelism() - 1);

export default defineConfig({
  test: { maxWorkers, include: ['test/**/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 },
});
