// Chromium's software adapter shows that the shaders are right, and says nothing of their speed.
import { expect } from '@playwright/test'
import { findChromium, quietFlags } from '../../scripts/find-chromium.js'
import { test as base } from './fixtures.ts'

export const withSoftwareAdapter = {
  executablePath: findChromium(),
  args: [...quietFlags, '--enable-unsafe-webgpu'],
}

/** Without an adapter, asking for WebGPU is an error, so these tests fail. */
export const test = base.extend({
  launchOptions: [withSoftwareAdapter, { scope: 'worker' }],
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

/** Runs `check` under each lowered limit in turn, and makes sure that the device was kept within it. */
export async function underLowLimits(worker, check) {
  const seen = await worker.evaluateHandle(() => harness.watchGpu())
  async function under(limits) {
    await seen.evaluate((counts, lower) => {
      Object.assign(counts, { largestBuffer: 0, mostWorkgroups: 0, submissions: 0 })
      return harness.lowerLimits({
        mostBytes: 2 ** 27,
        mostWorkgroups: 65_535,
        mostOperations: 2 ** 30,
        ...lower,
      })
    }, limits)
    await check()
    return seen.evaluate(({ largestBuffer, mostWorkgroups, submissions }) => ({
      largestBuffer,
      mostWorkgroups,
      submissions,
    }))
  }
  const usual = await under({})
  expect(usual.largestBuffer).toBeGreaterThan(3000)
  expect(usual.mostWorkgroups).toBeGreaterThan(2)
  expect((await under({ mostBytes: 3000 })).largestBuffer).toBeLessThanOrEqual(3000)
  expect((await under({ mostWorkgroups: 2 })).mostWorkgroups).toBe(2)
  expect((await under({ mostOperations: 100_000 })).submissions).toBeGreaterThan(usual.submissions)
}

/** The length of the difference, over the length of what was expected. */
export function relativeError(actual, expected) {
  expect(actual.length).toBe(expected.length)
  const length = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0))
  return length(expected.map((value, at) => actual[at] - value)) / length(expected)
}
