import { expect } from '@playwright/test'
import { call, expectWithin, relativeError, test } from './gpu-fixtures.ts'

const early = { exaggeration: 12, momentum: 0.5, learningRate: 1 }
const late = { exaggeration: 1, momentum: 0.8, learningRate: 2 }
// The last stride passes a sorting of the tree.
const STRIDES = [[early, 1], [early, 2], null, [late, 9]]
const FORCES = { a: 1.577, b: 0.895, pushes: 5, repulsion: 1.5 }

async function expectSameTsne(worker, rowCount, dimensions) {
  const on = (backend) =>
    call(worker, 'tsneStrides', backend, { rowCount, dimensions, spread: 2 }, 0, STRIDES)
  const [gpu, wasm] = [await on('webgpu'), await on('wasm')]
  expect(gpu).toHaveLength(STRIDES.length)
  gpu.forEach(({ moves, divergence, gradientNorm }, stride) => {
    const expected = wasm[stride]
    expect(relativeError(moves, expected.moves)).toBeLessThan(1e-5)
    expectWithin([divergence, gradientNorm / expected.gradientNorm], [expected.divergence, 1], 1e-5)
  })
}

// The engines take the edges in different orders, which matters in proportion to the rate.
async function expectSameUmap(worker, rowCount, dimensions) {
  const epochs = [0, 7, 8].map((number) => ({ number, salt: 0xf00d_0000 + 977 * number, rate: 1e-4 }))
  const on = (backend) =>
    call(worker, 'umapMoves', backend, { rowCount, dimensions, spread: 1 }, FORCES, epochs)
  expect(relativeError(await on('webgpu'), await on('wasm'))).toBeLessThan(1e-2)
}

test('exact t-SNE and UMAP move the points as on WASM', async ({ worker }) => {
  for (const [rowCount, dimensions] of [
    [3, 2],
    [64, 3],
    [65, 2],
    [301, 3],
  ]) {
    await expectSameTsne(worker, rowCount, dimensions)
    await expectSameUmap(worker, rowCount, dimensions)
  }
})

test('the maps are split to fit lower limits', async ({ worker }) => {
  const seen = await worker.evaluateHandle(() => harness.watchGpu())
  await worker.evaluate(() =>
    harness.lowerLimits({ mostBytes: 11_000, mostWorkgroups: 2, mostOperations: 1e6 }),
  )
  await expectSameTsne(worker, 301, 2)
  await expectSameUmap(worker, 301, 2)
  expect(await seen.evaluate(({ largestBuffer }) => largestBuffer)).toBeLessThanOrEqual(11_000)
  expect(await seen.evaluate(({ mostWorkgroups }) => mostWorkgroups)).toBe(2)
})

for (const dimensions of [2, 3]) {
  test(`in ${dimensions} dimensions, Barnes-Hut repulsion is close to the exact one`, async ({ worker }) => {
    const repelOnly = [[{ exaggeration: 0, momentum: 0, learningRate: 1000 }, 1]]
    const shape = { rowCount: 4201, dimensions, spread: 15 }
    const [[gpu], [exact]] = [
      await call(worker, 'tsneStrides', 'webgpu', shape, 0.5, repelOnly),
      await call(worker, 'tsneStrides', 'wasm', shape, 0, repelOnly),
    ]
    expect(relativeError(gpu.moves, exact.moves)).toBeLessThan(0.02)
    // Rounding alone would leave far less, so cells did stand in for their points.
    expect(relativeError(gpu.moves, exact.moves)).toBeGreaterThan(1e-3)
    expectWithin([gpu.divergence], [exact.divergence], 2e-3)
  })

  test(`in ${dimensions} dimensions, the tree's order goes through a grid without a jump`, async ({
    worker,
  }) => {
    const side = dimensions === 2 ? 32 : 8
    const grid = Array.from({ length: side ** dimensions }, (_, index) =>
      Array.from({ length: dimensions }, (_axis, axis) => Math.floor(index / side ** axis) % side),
    )
    const order = await call(worker, 'treeOrder', grid)
    expect(new Set(order.map(String))).toEqual(new Set(grid.map(String)))
    const steps = order
      .slice(1)
      .map((point, slot) => Math.hypot(...point.map((value, axis) => value - order[slot][axis])))
    expect(new Set(steps)).toEqual(new Set([1]))
    const isKept = ([x, y]) => x !== 3 || y === 2
    expect(await call(worker, 'treeOrder', grid.filter(isKept))).toEqual(order.filter(isKept))
  })
}

/** A map of 300 digits. The device is destroyed at `fatalRead`, and `use.stride` is what the tenth stride from the end took. */
function digitsMap(worker, name, options, fatalRead = 0) {
  return worker.evaluate(
    async ([algorithm, given, fatal]) => {
      const table = (await harness.sample('digits.csv', 'digit')).take(
        Array.from({ length: 300 }, (_, row) => row),
      )
      const [seen, counts] = [harness.watchGpu(), []]
      seen.onRead = (read) => {
        counts.push({ ...seen })
        if (read === fatal) seen.devices[0].destroy()
      }
      const { backend, warnings, attributes, output } = await harness.fit(algorithm, table, given)
      const taken = (kind) => counts.at(-10)?.[kind] - counts.at(-11)?.[kind]
      const stride = { submissions: taken('submissions'), bytesRead: taken('bytesRead') }
      const trust = await harness.trustworthiness(table, output, { nNeighbors: 10 })
      return { ...attributes, backend, warnings, trust, use: { stride, live: seen.liveBuffers.size } }
    },
    [name, options, fatalRead],
  )
}

const SHORT_RUNS = { TSNE: { maxIter: 405 }, UMAP: { nEpochs: 195 } }

for (const [name, nComponents] of [
  ['TSNE', 2],
  ['TSNE', 3],
  ['UMAP', 2],
  ['UMAP', 3],
]) {
  test(`${name} in ${nComponents} dimensions maps digits as well as on WASM, ten steps to a submission`, async ({
    worker,
  }) => {
    const params = { ...SHORT_RUNS[name], nComponents }
    const gpu = await digitsMap(worker, name, { backend: 'webgpu', params })
    const wasm = await digitsMap(worker, name, { backend: 'wasm', params })
    expect(gpu).toMatchObject({ backend: 'webgpu', warnings: [], use: { live: 0 } })
    expect(gpu.nIter ?? gpu.nEpochs).toBe(params.maxIter ?? params.nEpochs)
    expect(gpu.trust).toBeGreaterThan(wasm.trust - 0.003)
    if (name === 'TSNE') expect(gpu.klDivergence).toBeLessThan(1.05 * wasm.klDivergence)
    // Between the first stride and the last: t-SNE's four sums, or one number, and never the points.
    expect(gpu.use.stride).toEqual({ submissions: 1, bytesRead: name === 'TSNE' ? 16 : 4 })
  })
}

for (const name of ['TSNE', 'UMAP']) {
  test(`${name} finishes on WASM when the device is lost, or the points do not fit`, async ({ worker }) => {
    const params = SHORT_RUNS[name]
    const wasm = await digitsMap(worker, name, { backend: 'wasm', params })
    const finished = (reason) => ({
      backend: 'wasm',
      warnings: [{ code: 'gpu-failed', message: expect.stringContaining(reason) }],
      use: { live: 0 },
      trust: expect.closeTo(wasm.trust, 2),
    })
    expect(await digitsMap(worker, name, { backend: 'webgpu', params }, 6)).toMatchObject(
      finished('device was lost'),
    )
    await worker.evaluate(() => harness.lowerLimits({ mostBytes: 4000 }))
    expect(await digitsMap(worker, name, { backend: 'webgpu', params })).toMatchObject(
      finished('does not fit'),
    )
  })
}

test('WASM catches up with every step that a lost device had taken', async ({ worker }) => {
  const outcome = await worker.evaluate(async (strides) => {
    const shape = { rowCount: 65, dimensions: 2, spread: 2 }
    const wasm = await harness.tsneStrides('wasm', shape, 0.5, strides)
    const seen = harness.watchGpu()
    // Each stride reads its sums and its points.
    seen.onRead = (read) => read === 7 && seen.devices[0].destroy()
    return { wasm, interrupted: await harness.tsneStridesWithFallback(shape, 0.5, strides) }
  }, STRIDES)
  expect(outcome.interrupted[1]).not.toEqual(outcome.wasm[1])
  expect(outcome.interrupted[3]).toEqual(outcome.wasm[3])
})

test('a t-SNE map that flies apart is an error on WebGPU too', async ({ worker }) => {
  const wild = [{ exaggeration: 1000, momentum: 0.5, learningRate: 1e30 }, 10]
  const moving = call(worker, 'tsneStrides', 'webgpu', { rowCount: 65, dimensions: 2, spread: 2 }, 0.5, [
    wild,
  ])
  await expect(moving).rejects.toThrow('flew apart')
})
