import { expect } from '@playwright/test'
import { Random } from '../../dist/lib/core/random.js'
import { call, expectWithin, test } from './gpu-fixtures.ts'

const WINE_INERTIA = 1277.93

async function expectAgreement(worker, [rowCount, columns, centreCount, offset = 0], moves = 2) {
  const random = new Random(rowCount)
  const draw = (count) =>
    Array.from({ length: count }, () => Array.from({ length: columns }, () => offset + random.normal()))
  const [points, first, other] = [draw(rowCount), draw(centreCount), draw(centreCount)]
  const drifted = first.map((centre) => centre.map((value) => value + 0.1 * random.normal()))
  const tied = first.map((_, index) => first[index % 2])
  const rounds = [
    first,
    drifted,
    drifted,
    tied,
    'means',
    null,
    other,
    ...Array.from({ length: moves }, () => 'means'),
  ]
  const on = (backend) => call(worker, 'assignments', backend, points, rounds)
  const [gpu, wasm] = [await on('webgpu'), await on('wasm')]
  expect(gpu).toHaveLength(6 + moves)
  gpu.forEach(({ sums, distances, ...exact }, round) => {
    const { changed, counts, labels } = wasm[round]
    expect(exact).toEqual({ backend: 'webgpu', changed, counts, labels })
    expectWithin(sums.flat(), wasm[round].sums.flat(), 1e-12)
    expectWithin(distances, wasm[round].distances, 1e-5)
  })
  expect(await on('webgpu')).toEqual(gpu)
}

for (const size of [
  [1, 1, 1],
  [63, 3, 2],
  [65, 17, 17],
  [1001, 37, 35],
  [777, 5, 9, 3000],
]) {
  test(`the shaders agree with WASM on ${size[0]} × ${size[1]} with ${size[2]} centres`, ({ worker }) =>
    expectAgreement(worker, size))
}

test('the centres move on the device as on WASM, from one batch of rounds to the next', ({ worker }) =>
  expectAgreement(worker, [301, 2, 7], 18))

test('the device has the default limits and no optional features', async ({ worker }) => {
  const device = await worker.evaluate(async () => {
    const seen = harness.watchGpu()
    await harness.lowerLimits({})
    const [{ limits, features }] = seen.devices
    return {
      bytes: [
        limits.maxStorageBufferBindingSize,
        limits.maxBufferSize,
        limits.maxComputeWorkgroupStorageSize,
      ],
      counts: [
        limits.maxComputeWorkgroupsPerDimension,
        limits.maxComputeInvocationsPerWorkgroup,
        limits.maxStorageBuffersPerShaderStage,
      ],
      features: [...features].filter((name) => name !== 'core-features-and-limits'),
    }
  })
  expect(device).toEqual({ bytes: [2 ** 27, 2 ** 28, 16_384], counts: [65_535, 256, 8], features: [] })
})

test('a submission holds eight rounds, and what is read back for each does not grow with the rows', async ({
  worker,
}) => {
  const [short, long] = await worker.evaluate(async () => {
    const seen = harness.watchGpu()
    const x = Array.from({ length: 1000 }, (_, row) => row)
    // Centres that start at one end of an even line take many rounds to spread along it.
    const params = {
      nClusters: 6,
      init: 'manual',
      centres: [0, 1, 2, 3, 4, 5].map((place) => ({ x: place })),
      tol: 0,
    }
    async function count(maxIter) {
      Object.assign(seen, { submissions: 0, bytesRead: 0, bytesWritten: 0 })
      const model = await harness.fit('KMeans', harness.tableFrom({ x }), {
        params: { ...params, maxIter },
        backend: 'webgpu',
      })
      const { submissions, bytesRead, bytesWritten } = seen
      return { submissions, bytesRead, bytesWritten, rounds: model.attributes.nIter }
    }
    return [await count(7), await count(39)]
  })
  const perRound = (name) => (long[name] - short[name]) / (long.rounds - short.rounds)
  expect([short.rounds, long.rounds]).toEqual([7, 39])
  expect(perRound('submissions')).toBe(1 / 8)
  // A count of changes, and for each centre its count and a padded row of 96-bit sums.
  expect(perRound('bytesRead')).toBe(4 + 6 * (4 + 4 * 12))
  expect(perRound('bytesWritten')).toBe((6 * 16) / 8)
})

test('watching every round changes nothing, and shows what WASM shows', async ({ worker }) => {
  const { gpu, wasm, unwatched } = await worker.evaluate(async () => {
    const table = await harness.sample('wine.csv', 'class')
    const options = { params: { nClusters: 8, init: 'random', nInit: 1 }, prepare: { scale: 'standard' } }
    async function frames(backend) {
      const clusters = []
      for await (const { capture } of harness.runTraining('KMeans', table, { ...options, backend }))
        clusters.push(harness.summarise(await capture()).clusters)
      return clusters
    }
    const model = await harness.fit('KMeans', table, { ...options, backend: 'webgpu' })
    return {
      gpu: await frames('webgpu'),
      wasm: await frames('wasm'),
      unwatched: harness.summarise(model).clusters,
    }
  })
  expect(gpu.length).toBeGreaterThan(4)
  expect(gpu).toEqual(wasm)
  expect(gpu.at(-1)).toEqual(unwatched)
})

for (const [name, bytes, workgroups] of [
  ['binding size', 2000, 65_535],
  ['workgroup count', 2 ** 27, 3],
]) {
  test(`work is split to fit a lower ${name}`, async ({ worker }) => {
    const limits = {
      maxStorageBufferBindingSize: bytes,
      maxBufferSize: 2 ** 28,
      maxComputeWorkgroupsPerDimension: workgroups,
    }
    const seen = await worker.evaluateHandle((lower) => harness.watchGpu(lower), limits)
    await expectAgreement(worker, [501, 13, 29])
    expect(await seen.evaluate(({ largestBuffer }) => largestBuffer)).toBeLessThanOrEqual(bytes)
    expect(await seen.evaluate(({ mostWorkgroups }) => mostWorkgroups)).toBeLessThanOrEqual(workgroups)
  })
}

test('wine has the known inertia, from one upload, with pipelines kept and buffers freed', async ({
  worker,
}) => {
  const { model, use } = await worker.evaluate(async () => {
    const seen = harness.watchGpu()
    const fitted = await harness.wineClusters({ backend: 'webgpu' })
    const { bytesWritten } = seen
    await Promise.all([1, 2].map((seed) => harness.wineClusters({ backend: 'webgpu', seed })))
    const { pipelines, devices, liveBuffers } = seen
    return {
      model: fitted,
      use: { bytesWritten, pipelines, devices: devices.length, live: liveBuffers.size },
    }
  })
  expect(model).toMatchObject({ backend: 'webgpu', warnings: [], inertia: expect.closeTo(WINE_INERTIA, 2) })
  expect(use).toMatchObject({ pipelines: 3, devices: 1, live: 0 })
  // Less than the points once for each of the ten starts, let alone each round.
  expect(use.bytesWritten).toBeLessThan(4 * 178 * 13 * 4)
})

test('too few distinct rows give no NaN, and a warning with the real number', async ({ worker }) => {
  const model = await worker.evaluate(async () => {
    const table = harness.tableFrom({ x: Array.from({ length: 45 }, (_, row) => (row % 9) * 0.1) })
    const params = { nClusters: 10, init: 'random', tol: 0 }
    return harness.summarise(await harness.fit('KMeans', table, { params, backend: 'webgpu' }))
  })
  expect(model).toMatchObject({ backend: 'webgpu', inertia: 0, warnings: [{ code: 'fewer-clusters' }] })
})

// A start reads the totals of each batch of rounds, then the distances, then the labels. Negative reads count from the end.
for (const [when, nInit, fatal] of [
  ['in the first round', 1, 0],
  ['mid-run', 10, 4],
  ['while reading the labels', 1, -1],
  ['after the best start', 10, -1],
]) {
  test(`losing the device ${when} still gives the result, and the next fit a new device`, async ({
    worker,
  }) => {
    const { whole, interrupted, live, next } = await worker.evaluate(
      async ([starts, position]) => {
        const seen = harness.watchGpu()
        const fit = () => harness.wineClusters({ backend: 'webgpu', params: { nClusters: 3, nInit: starts } })
        const outcome = { whole: await fit() }
        const last = seen.reads * (position < 0 ? 2 : 1) + position + 1
        seen.onRead = (read) => read === last && seen.devices[0].destroy()
        outcome.interrupted = await fit()
        await seen.devices[0].lost
        return { ...outcome, live: seen.liveBuffers.size, next: await fit() }
      },
      [nInit, fatal],
    )
    expect(interrupted).toMatchObject({
      backend: 'wasm',
      warnings: [{ code: 'gpu-failed', message: expect.stringContaining('device was lost') }],
      clusters: whole.clusters,
      nIter: whole.nIter,
      inertia: expect.closeTo(whole.inertia, 3),
    })
    expect(live).toBe(0)
    expect(next).toEqual({ ...whole, backend: 'webgpu' })
  })
}

for (const fault of [
  'a destroyed buffer',
  'a refused buffer',
  'lack of memory',
  'a shader that does not compile',
]) {
  test(`${fault} hands the work to WASM`, async ({ worker }) => {
    const model = await worker.evaluate((kind) => {
      const seen = harness.watchGpu()
      const spoil = (method, change) => {
        const original = GPUDevice.prototype[method]
        GPUDevice.prototype[method] = function (descriptor) {
          return original.call(this, { ...descriptor, ...change })
        }
      }
      if (kind === 'a destroyed buffer')
        seen.onRead = (read) => read === 3 && [...seen.liveBuffers][0].destroy()
      else if (kind === 'lack of memory') seen.onRead = (read) => read === 3 && harness.runOutOfMemory()
      else if (kind === 'a refused buffer') spoil('createBuffer', { usage: 0 })
      else spoil('createShaderModule', { code: 'nonsense' })
      return harness.wineClusters({ backend: 'webgpu' })
    }, fault)
    const inertia = expect.closeTo(WINE_INERTIA, 2)
    expect(model).toMatchObject({ backend: 'wasm', warnings: [{ code: 'gpu-failed' }], inertia })
  })
}

test('cancelling while the device works is not taken for a failure', async ({ worker }) => {
  const outcome = await worker.evaluate(async () => {
    const [seen, controller] = [harness.watchGpu(), new AbortController()]
    seen.onRead = (read) => read === 3 && controller.abort()
    const error = await harness.wineClusters({ backend: 'webgpu', signal: controller.signal }).catch((e) => e)
    return { code: error.code, reads: seen.reads, live: seen.liveBuffers.size }
  })
  expect(outcome).toEqual({ code: 'cancelled', reads: 3, live: 0 })
})

test('"auto" takes a hardware adapter for a large job that it would win, and never a software one', async ({
  worker,
}) => {
  const choices = (isFallbackAdapter) =>
    worker.evaluate((value) => {
      Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { value })
      // Small; hopeless at any measured speed; and a sure win.
      return Promise.all(
        [
          [1e9, 1],
          [1e12, 1e20],
          [1e20, 1],
        ].map((sizes) => harness.automaticBackend(...sizes)),
      )
    }, isFallbackAdapter)
  expect(await worker.evaluate(() => harness.automaticBackend(1e20, 1))).toBe('wasm')
  expect(await choices(true)).toEqual(['wasm', 'wasm', 'wasm'])
  expect(await choices(false)).toEqual(['wasm', 'wasm', 'webgpu'])
})
