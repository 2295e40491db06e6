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
    // Projects start in the order of their names. Kafka's long tests come first, or one would run on alone at the end.
    projects: [
      { test: { ...common, name: 'local', include: ['test/**/*.test.ts'], exclude: ['test/kafka/**'] } },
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
