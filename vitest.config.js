import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Tests import the built package, and Node loads it as it would for a user.
const server = { deps: { external: [/\/dist\//] } };
const FOLDERS_OF_OTHER_TIERS = ['linux', 'browser', 'package', 'large', 'releases'];

// Where this variable is set, every Node process loads the certificates first, which more than
// doubles its start-up time. These tiers start thousands of processes, and none uses TLS.
const NO_CERTIFICATES = { NODE_EXTRA_CA_CERTS: '' };

/** These run a sample of their cases in the unit tier. */
const MATRICES = [
  'test/checksum-files/{any-name,layouts,own-lists,published}.test.js',
  'test/cli/contract.test.js',
  'test/async/parts.test.js',
  'test/core/hot.test.js',
  'test/node/{files,produced-files,small-files,verify}.test.js',
  'test/streams/matrix.test.js',
];

const tier = (name, more) => ({
  test: {
    name,
    server,
    include: [`test/${name}/*.test.js`],
    testTimeout: 300_000,
    hookTimeout: 600_000,
    ...more,
  },
});

export default defineConfig({
  test: {
    // Most tests wait for a child process, so no core is kept free.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          server,
          env: NO_CERTIFICATES,
          include: ['test/*/*.test.js'],
          exclude: FOLDERS_OF_OTHER_TIERS.map((name) => `test/${name}/**`),
          setupFiles: process.env.NODE_V8_COVERAGE ? ['test/support/save-coverage.js'] : [],
          // Some tests only wait for a timer, so one more worker keeps the cores busy.
          maxWorkers: availableParallelism() + 1,
          testTimeout: 120_000,
        },
      },
      tier('matrices', { include: MATRICES, env: { ...NO_CERTIFICATES, FULL_MATRICES: '1' } }),
      tier('linux', { env: NO_CERTIFICATES }),
      tier('browser'),
      tier('package', { globalSetup: 'test/package/pack.js' }),
      tier('large'),
      tier('releases', { env: NO_CERTIFICATES, globalSetup: 'test/releases/builds.js' }),
    ],
  },
});
