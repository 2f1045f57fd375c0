import { defineConfig } from 'vitest/config';

// Tests import the built package, and Node loads it as it would for a user.
const server = { deps: { external: [/\/dist\//] } };
const TIERS = ['browser', 'package', 'large'];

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
    projects: [
      {
        test: {
          name: 'unit',
          server,
          include: ['test/*/*.test.js'],
          exclude: TIERS.map((name) => `test/${name}/**`),
          testTimeout: 120_000,
        },
      },
      tier('browser'),
      tier('package', { globalSetup: 'test/package/pack.js' }),
      tier('large'),
    ],
  },
});
