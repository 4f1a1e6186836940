import { expect, test, vi } from 'vitest'
import { startRunner } from '../../src/compute/gpu/runner.ts'
import { gpuWins } from '../../src/compute/gpu/speeds.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { run, sampleCell } from '../support/notebooks.ts'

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

test('a notebook that is set to WASM keeps to it in the steps that fit many models', async () => {
  const opened = vi.spyOn(Workspace, 'open')
  const cells = [
    sampleCell('iris'),
    { id: 'near', op: 'KNeighborsClassifier', inputs: { table: 'data' } },
    { id: 'groups', op: 'KMeans', inputs: { table: 'data' } },
    { id: 'folds', op: 'CrossValidate', inputs: { model: 'near' } },
    { id: 'tuned', op: 'Tune', params: { trials: 2 }, inputs: { model: 'near' } },
    { id: 'k', op: 'ChooseK', params: { maxClusters: 3 }, inputs: { model: 'groups' } },
  ]
  const report = await run(cells, { backend: 'wasm' }, { threads: 1 })
  const choices = new Set(opened.mock.calls.map(([options]) => options?.backend ?? 'wasm'))
  opened.mockRestore()
  expect(Object.values(report).map(({ status, error }) => error ?? status)).toEqual(cells.map(() => 'done'))
  expect(choices).toEqual(new Set(['wasm']))
})
