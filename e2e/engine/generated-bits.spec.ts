import { expect } from '@playwright/test'
import { shapesFingerprint } from './fingerprints.js'
import { test } from './fixtures.ts'

test("generated points have Node's bits", async ({ worker }) => {
  expect(await worker.evaluate(() => harness.shapesFingerprint())).toBe(await shapesFingerprint())
})
