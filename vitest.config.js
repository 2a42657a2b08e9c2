import { defineConfig } from 'vitest/config';

const conditions = ['epm-source', 'node'];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ['{apps,libs,setup,test}/**/*.test.{ts,js}'],
    // Suites that judge programs pin them to cores; run side by side they would starve each other.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
