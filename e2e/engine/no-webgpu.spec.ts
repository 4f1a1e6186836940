import { expect } from '@playwright/test'
import { test } from './fixtures.ts'

test('asking for WebGPU without an adapter is a clear error', async ({ worker }) => {
  const error = await worker.evaluate(() =>
    harness.wineClusters({ backend: 'webgpu' }).catch(({ name, code, message }) => ({ name, code, message })),
  )
  expect(error).toEqual({
    name: 'CoppiceError',
    code: 'backend-unavailable',
    message: expect.stringMatching(/no graphics adapter.*"wasm"/),
  })
})

test('"auto" runs a huge job on WASM without an adapter', async ({ worker }) => {
  expect(await worker.evaluate(() => harness.automaticBackend(1e12))).toBe('wasm')
})

test('"auto" does not look for a GPU for a small job', async ({ worker }) => {
  const outcome = await worker.evaluate(async () => {
    let looks = 0
    Object.defineProperty(navigator, 'gpu', { get: () => void (looks += 1) })
    const { backend } = await harness.wineClusters({ backend: 'auto' })
    return { backend, looks }
  })
  expect(outcome).toEqual({ backend: 'wasm', looks: 0 })
})
