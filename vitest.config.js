import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const conditions = ['epm-source', 'node'];

const ALONE = [
  // Counts the containers on each core.
  'test/sandbox.test.ts',
  // Loads a core on purpose.
  'test/starvation.test.ts',
  // Mocks a module that other files have loaded.
  'test/upkeep/plans.test.ts',
];

export const common = {
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    globalSetup: 'test/support/scratch.js',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
};

const project = (test) => ({ ...common, test: { ...common.test, ...test } });

export default defineConfig({
  test: {
    projects: [
      project({
        name: 'together',
        include: ['{apps,libs,setup,test}/**/*.test.{ts,js}'],
        exclude: ALONE,
        // One more than there are cores, since many files wait for a lock or a limit to run out.
        maxWorkers: Math.min(availableParallelism() + 1, 8),
        // Loading the libraries anew for each file would cost more than most files' tests.
        isolate: false,
      }),
      project({ name: 'alone', include: ALONE, maxWorkers: 1, sequence: { groupOrder: 1 } }),
    ],
  },
});
