import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/acceptance/**', 'tests/interop/**'],
    testTimeout: 180_000,
  },
})
