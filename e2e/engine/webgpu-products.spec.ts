import { expect } from '@playwright/test'
import { call, expectWithin, test, underLowLimits } from './gpu-fixtures.ts'

// The two engines add the same float32 products in different orders.
const PRODUCT_TOLERANCE = 5e-5
const COVARIANCE_TOLERANCE = 1e-6

async function expectSameProducts(worker, size) {
  for (const turns of [0, 1, 2, 3]) {
    const { gpu, wasm } = await call(worker, 'products', size, turns % 2 === 1, turns > 1)
    expectWithin(gpu, wasm, PRODUCT_TOLERANCE)
  }
}

async function expectSameCovariance(worker, size) {
  const [gpu, wasm] = [
    await call(worker, 'covariance', 'webgpu', size),
    await call(worker, 'covariance', 'wasm', size),
  ]
  expectWithin(gpu.covariance, wasm.covariance, COVARIANCE_TOLERANCE)
  expectWithin(gpu.scores, wasm.scores, PRODUCT_TOLERANCE)
}

test('products agree with WASM, whichever way the operands are stored', async ({ worker }) => {
  for (const size of [
    [1, 1, 1],
    [31, 17, 33],
    [65, 3, 2],
    [5, 1031, 7],
  ])
    await expectSameProducts(worker, size)
  await underLowLimits(worker, () => expectSameProducts(worker, [97, 35, 67]))
})

test('the covariance and the scores agree with WASM, for tall and wide tables', async ({ worker }) => {
  for (const size of [
    [2, 1],
    [1025, 33],
    [35, 131],
  ])
    await expectSameCovariance(worker, size)
  await underLowLimits(worker, async () => {
    for (const size of [
      [131, 67],
      [67, 131],
      [2100, 3],
    ])
      await expectSameCovariance(worker, size)
  })
  // One layer at a time, so that this takes more than one read.
  await expectSameCovariance(worker, [34_001, 2])
})

test('PCA of the digits is as on WASM by either solver, and survives losing the device', async ({
  worker,
}) => {
  const { wasm, fits, lost, live } = await worker.evaluate(async () => {
    const [seen, table] = [harness.watchGpu(), await harness.sample('digits.csv', 'digit')]
    async function pca(backend, svdSolver) {
      const model = await harness.fit('PCA', table, { params: { nComponents: 3, svdSolver }, backend })
      const [fitted, again] = [model.output, await model.transform(table)].map((rows) => [
        ...rows.values('component2'),
      ])
      return { backend: model.backend, warnings: model.warnings, ...model.attributes, fitted, again }
    }
    const outcome = {
      wasm: await pca('wasm'),
      fits: [await pca('webgpu'), await pca('webgpu', 'randomized')],
    }
    seen.onRead = () => seen.devices[0].destroy()
    return { ...outcome, lost: await pca('webgpu'), live: seen.liveBuffers.size }
  })
  for (const fit of fits) expect(fit).toMatchObject({ backend: 'webgpu', warnings: wasm.warnings })
  expect(lost).toMatchObject({ backend: 'wasm', warnings: [...wasm.warnings, { code: 'gpu-failed' }] })
  for (const fit of [...fits, lost]) {
    expectWithin(fit.explainedVariance, wasm.explainedVariance, 1e-5)
    expectWithin(fit.components.flat(), wasm.components.flat(), 1e-4)
    expectWithin(fit.fitted, wasm.fitted, 1e-3)
    expectWithin(fit.again, wasm.fitted, 1e-3)
  }
  expect(live).toBe(0)
})

test('a PCA that float32 cannot resolve is done in float64 on WASM, and says so', async ({ worker }) => {
  const model = await worker.evaluate(async () => {
    const x = Array.from({ length: 50 }, (_, row) => row)
    const table = harness.tableFrom({ x, y: x.map((value) => value + 1e-4 * (value % 2)) })
    const { backend, warnings } = await harness.fit('PCA', table, { backend: 'webgpu' })
    return { backend, warnings }
  })
  expect(model).toMatchObject({ backend: 'wasm', warnings: [{ code: 'gpu-unused' }] })
})
