import { expect } from '@playwright/test'
import { call, expectWithin, test, underLowLimits } from './gpu-fixtures.ts'

async function expectSameNeighbours(worker, problem) {
  const [gpu, wasm] = [
    await call(worker, 'neighbours', 'webgpu', problem),
    await call(worker, 'neighbours', 'wasm', problem),
  ]
  expect(gpu.rows).toEqual(wasm.rows)
  expectWithin(gpu.squares, wasm.squares, problem.levels ? 0 : 1e-6)
}

test('the search finds the rows that WASM finds, in the same order, ties included', async ({ worker }) => {
  for (const problem of [
    { targets: 1, queries: 1, columns: 1, count: 1 },
    { targets: 333, queries: 65, columns: 19, count: 7 },
    { targets: 130, columns: 5, count: 15 },
    { targets: 67, columns: 3, count: 66, levels: 3 },
  ])
    await expectSameNeighbours(worker, problem)
  await underLowLimits(worker, async () => {
    await expectSameNeighbours(worker, { targets: 201, columns: 9, count: 10, levels: 2 })
    await expectSameNeighbours(worker, { targets: 150, queries: 131, columns: 17, count: 3 })
  })
})

test('nearest neighbours predict the digits as on WASM, read back little, and survive losing the device', async ({
  worker,
}) => {
  const { wasm, gpu, lost, use, manhattan } = await worker.evaluate(async () => {
    const [seen, table] = [harness.watchGpu(), await harness.sample('digits.csv', 'digit')]
    const part = (first, length) => table.take(Array.from({ length }, (_, row) => first + row))
    async function predictions(backend, params) {
      const model = await harness.fit('KNeighborsClassifier', part(0, 700), { params, backend })
      const predicted = await model.predict(part(700, 200))
      const warnings = [...model.warnings, ...predicted.warnings].map(({ code }) => code)
      return { backend: model.backend, warnings, values: [...predicted.values('prediction')] }
    }
    const outcome = { wasm: await predictions('wasm'), gpu: await predictions('webgpu') }
    outcome.use = { submissions: seen.submissions, bytesRead: seen.bytesRead, live: seen.liveBuffers.size }
    seen.onRead = () => seen.devices[0].destroy()
    outcome.lost = await predictions('webgpu')
    return { ...outcome, manhattan: await predictions('webgpu', { metric: 'manhattan' }) }
  })
  expect(gpu).toEqual({ ...wasm, backend: 'webgpu' })
  expect(use).toEqual({ submissions: 1, bytesRead: 200 * 5 * 8, live: 0 })
  expect(lost).toMatchObject({ values: wasm.values, warnings: [...wasm.warnings, 'gpu-failed'] })
  expect(manhattan).toMatchObject({ backend: 'wasm', warnings: [...wasm.warnings, 'gpu-unused'] })
})

test("a large map's neighbours are exact on WebGPU, and WASM can take over half way", async ({ worker }) => {
  const { gpu, wasm, lost } = await worker.evaluate(async () => {
    const seen = harness.watchGpu()
    await harness.lowerLimits({ mostWorkgroups: 1 })
    const outcome = { gpu: await harness.mapNeighbours('webgpu'), wasm: await harness.mapNeighbours('wasm') }
    const fatal = seen.reads + 3
    seen.onRead = (read) => read === fatal && seen.devices[0].destroy()
    return { ...outcome, lost: await harness.mapNeighbours('webgpu') }
  })
  const share =
    gpu.rows.filter((row, at) => wasm.rows.slice(at - (at % 5), at - (at % 5) + 5).includes(row)).length /
    gpu.rows.length
  expect(gpu).toMatchObject({ backend: 'webgpu', warnings: [], recall: 1 })
  expect(share).toBeGreaterThan(0.95)
  expect(lost).toMatchObject({
    backend: 'wasm',
    warnings: ['gpu-failed'],
    rows: wasm.rows,
    recall: wasm.recall,
  })
  expect(lost.progress).toEqual(lost.progress.toSorted((a, b) => a - b))
})
