import { defineConfig } from 'vitest/config';

const common = {
  // Time-outs only catch hangs; no test asserts on speed.
  testTimeout: 180_000,
  hookTimeout: 180_000,
  // The tests start thousands of processes, each of which would parse these certificates, and reach only their own servers.
  env: { NODE_EXTRA_CA_CERTS: '' },
};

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
