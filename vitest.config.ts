import { defineConfig } from 'vitest/config';

// Time-outs only catch hangs; no test asserts on speed.
const common = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/announce-skips.ts',
    maxWorkers: 3,
    projects: [
      { test: { ...common, name: 'core', include: ['test/**/*.test.ts'], exclude: ['test/kafka/**'] } },
      {
        test: {
          ...common,
          name: 'kafka',
          include: ['test/kafka/*.test.ts'],
          globalSetup: 'test/support/shared-broker.ts',
          maxConcurrency: 3,
        },
      },
    ],
  },
});
