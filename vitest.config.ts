import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/install-programs.js',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
