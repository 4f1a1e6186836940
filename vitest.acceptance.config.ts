import { defineConfig } from 'vitest/config'

const testTimeout = 120_000

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'real data', include: ['tests/acceptance/**/*.test.ts'], testTimeout } },
      {
        test: {
          name: 'above 2 GB',
          include: ['tests/compute/*.test.ts', 'tests/ml/conformance.test.ts'],
          setupFiles: 'tests/support/high-addresses.ts',
          testTimeout,
        },
      },
    ],
  },
})
