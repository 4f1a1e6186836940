// Chromium's software adapter shows that the shaders are right, and says nothing of their speed.
import { expect } from '@playwright/test'
import { findChromium, quietFlags } from '../../scripts/find-chromium.js'
import { test as base } from './fixtures.ts'

/** Without an adapter, asking for WebGPU is an error, so these tests fail. */
export const test = base.extend({
  launchOptions: [
    { executablePath: findChromium(), args: [...quietFlags, '--enable-unsafe-webgpu'] },
    { scope: 'worker' },
  ],
})

/** Calls a function of the harness through JSON, which is far quicker for long arrays than Playwright's own way. */
export async function call(worker, name, ...values) {
  const run = async ([method, text]) => JSON.stringify(await harness[method](...JSON.parse(text)))
  return JSON.parse(await worker.evaluate(run, [name, JSON.stringify(values)]))
}

/** The error is relative for values above 1, and absolute below. */
export function expectWithin(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length)
  const errors = expected.map((value, at) => Math.abs(actual[at] - value) / Math.max(1, Math.abs(value)))
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThanOrEqual(tolerance)
}
