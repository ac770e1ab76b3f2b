import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vitest',
  test: {
    include: ['{app,workers,codecs,bin,e2e}/**/*.test.{ts,tsx,js}'],
    // Generous, because a test's duration says nothing here: speed belongs to the benchmark.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
