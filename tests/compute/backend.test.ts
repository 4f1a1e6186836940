import { expect, test } from 'vitest'
import { startRunner } from '../../src/compute/gpu/runner.ts'
import { gpuWins } from '../../src/compute/gpu/speeds.ts'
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

// WASM takes ten seconds, so the GPU must be forecast to take five or less.
test.each([
  ['plain arithmetic', {}, true],
  ['a method that does six times the work', { gpuOperations: 6e11 }, false],
  ['much to send', { bytes: 5e9 }, false],
  ['many waits', { reads: 2500 }, false],
  ['a job too short to repay starting', { operations: 1e9 }, false],
])('a GPU that is ten times as fast, given %s', (_, workload, wins) => {
  const speeds = { wasm: 1e10, gpu: 1e11, bytesPerSecond: 1e9, secondsPerRead: 0.002 }
  expect(gpuWins({ operations: 1e11, ...workload }, speeds)).toBe(wins)
})

test('a model that was fitted on WebGPU predicts where there is none, and says so', async () => {
  const table = tableFrom({ x: [1, 2, 10], y: [5, 6, 7] })
  const model = await fit('KNeighborsRegressor', table, { target: 'y', params: { nNeighbors: 1 } })
  Object.assign(model.data, { backendChoice: 'webgpu' })
  const predicted = await model.predict(table)
  expect([...predicted.values('prediction')]).toEqual([5, 6, 7])
  expect(predicted.warnings).toMatchObject([{ code: 'gpu-failed' }])
})
