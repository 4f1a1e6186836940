import { expect, test } from 'vitest'
import { startRunner } from '../../src/compute/gpu/runner.ts'
import { fit, tableFrom } from '../../src/index.ts'

test('asking for WebGPU in Node is a clear error', async () => {
  const attempt = fit('KMeans', tableFrom({ x: [1, 2, 3] }), { params: { nClusters: 2 }, backend: 'webgpu' })
  await expect(attempt).rejects.toMatchObject({
    code: 'backend-unavailable',
    message: expect.stringMatching(/needs a browser.*"wasm"/),
  })
})

test('"auto" runs a huge job on WASM in Node', async () => {
  expect((await startRunner({ backend: { choice: 'auto' } }, { operations: 1e12 })).backend).toBe('wasm')
})
