import { defineConfig } from 'vitest/config';
import './scripts/wasm.js';

export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 } });
