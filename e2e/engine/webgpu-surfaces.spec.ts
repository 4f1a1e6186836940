import { expect } from '@playwright/test'
import { call, expectWithin, test, underLowLimits } from './gpu-fixtures.ts'

const SIDE = 80

async function expectSameOutputs(worker, network) {
  const on = (backend) => call(worker, 'networkOutputs', backend, network)
  expectWithin(await on('webgpu'), await on('wasm'), 1e-5)
}

test("a fitted network's outputs agree with WASM", async ({ worker }) => {
  await expectSameOutputs(worker, { rows: 1, widths: [1, 1], activation: 'identity' })
  for (const activation of ['relu', 'tanh', 'logistic', 'gelu'])
    await expectSameOutputs(worker, { rows: 33, widths: [2, 9, 33, 5], activation })
  await underLowLimits(worker, () =>
    expectSameOutputs(worker, { rows: 131, widths: [13, 35, 23, 3], activation: 'tanh' }),
  )
})

for (const [name, params, bytesPerCell] of [
  ['MLPClassifier', { hiddenLayerSizes: [8], maxIter: 3 }, 16],
  ['KNeighborsClassifier', { nNeighbors: 3 }, 24],
] as const) {
  test(`the surface of ${name} takes one submission, and is as on WASM even if the device is lost`, async ({
    worker,
  }) => {
    const { gpu, wasm, lost, use } = await worker.evaluate(
      async ([algorithm, settings, side]) => {
        const [seen, wine] = [harness.watchGpu(), await harness.sample('wine.csv', 'class')]
        const features = wine.columns
          .filter(({ role }) => role === 'feature')
          .slice(0, 2)
          .map((column) => column.name)
        const model = await harness.fit(algorithm, wine, {
          features,
          params: settings,
          prepare: { scale: 'standard' },
          backend: 'webgpu',
        })
        const along = (place) =>
          Array.from({ length: side * side }, (_, cell) => (Math.PI * place(cell)) / side)
        const grid = harness.tableFrom({
          [features[0]]: along((cell) => cell % side).map((x) => x + 11.3),
          [features[1]]: along((cell) => Math.floor(cell / side)).map((y) => y + 1),
        })
        async function surface() {
          const predicted = await model.predict(grid)
          return {
            warnings: predicted.warnings.map(({ code }) => code),
            shares: [...predicted.values(predicted.columns[1].name)],
          }
        }
        Object.assign(seen, { submissions: 0, bytesRead: 0 })
        const outcome = { gpu: await surface(), use: [seen.submissions, seen.bytesRead] }
        seen.onRead = () => seen.devices[0].destroy()
        outcome.lost = await surface()
        model.data.backendChoice = 'wasm'
        return { ...outcome, wasm: await surface() }
      },
      [name, params, SIDE],
    )
    expect(use).toEqual([1, SIDE * SIDE * bytesPerCell])
    expect(new Set(wasm.shares).size).toBeGreaterThan(3)
    expect(gpu.warnings).toEqual([])
    expectWithin(gpu.shares, wasm.shares, 1e-5)
    expect(lost).toEqual({ warnings: ['gpu-failed'], shares: wasm.shares })
  })
}
