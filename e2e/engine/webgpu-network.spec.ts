import { expect } from '@playwright/test'
import { call, expectWithin, relativeError, test, underLowLimits } from './gpu-fixtures.ts'

function expectSameTraining(actual, expected) {
  expectWithin(actual.losses, expected.losses, 1e-5)
  expectWithin(actual.faults, expected.faults, 1e-5)
  expect(relativeError(actual.moves, expected.moves)).toBeLessThan(1e-5)
}

async function expectAgreement(worker, problem) {
  const on = (backend) => call(worker, 'networkEpochs', backend, problem)
  expectSameTraining(await on('webgpu'), await on('wasm'))
}

test('every activation, loss, solver and penalty, and dropout, train as on WASM', async ({ worker }) => {
  for (const variation of [
    { activation: 'relu', loss: 3, solver: 'adam' },
    { activation: 'tanh', loss: 2, solver: 'adamw', dropout: 0.3 },
    { activation: 'logistic', loss: 'squared', solver: 'sgd', l1Alpha: 0.2 },
    { activation: 'gelu', loss: 'huber', solver: 'sgd', nesterovsMomentum: false, dropout: 0.5 },
    { activation: 'identity', loss: 'absolute', solver: 'adagrad' },
    { activation: 'gelu', loss: 7, solver: 'rmsprop', widths: [3, 65] },
    { loss: 2, widths: [1], rowCount: 2, batchSize: 1 },
    { loss: 2, widths: [2, 3], rowCount: 1101, batchSize: 1101 },
  ]) {
    await test.step(JSON.stringify(variation), () =>
      expectAgreement(worker, { rowCount: 75, batchSize: 67, widths: [5, 33, 7], ...variation }),
    )
  }
})

test("a network's data, batches and layers are split to fit lower limits", ({ worker }) =>
  underLowLimits(worker, () =>
    expectAgreement(worker, {
      rowCount: 75,
      batchSize: 67,
      widths: [13, 35, 23],
      loss: 3,
      activation: 'tanh',
      dropout: 0.2,
      l1Alpha: 0.1,
      epochs: 1,
    }),
  ))

// The trainer saves its state once a buffer's worth of rows has gone by: here after four epochs, in six reads.
for (const [when, fatalRead] of [
  ['from the start', 3],
  ['from the state that was last saved', 4 + 3 * 2 + 2],
  ['when the device is lost during saving', 4 + 3],
]) {
  test(`WASM catches up with a network's steps ${when}`, async ({ worker }) => {
    const problem = {
      rowCount: 100,
      batchSize: 30,
      widths: [1, 2],
      loss: 'squared',
      activation: 'tanh',
      dropout: 0.1,
      epochs: 7,
    }
    const wasm = await call(worker, 'networkEpochs', 'wasm', problem)
    await worker.evaluate((fatal) => {
      const seen = harness.watchGpu()
      seen.onRead = (read) => read === fatal && seen.devices[0].destroy()
      return harness.lowerLimits({ mostBytes: 4 * 400 })
    }, fatalRead)
    const interrupted = await call(worker, 'networkEpochsWithFallback', problem)
    expect(interrupted.backend).toBe('wasm')
    expectSameTraining(interrupted, wasm)
    // Only a saved state brings the GPU's rounding along.
    expect(String(interrupted.moves) !== String(wasm.moves)).toBe(when.includes('last saved'))
  })
}

function digitsNetwork(worker, options, fatalRead = 0) {
  return worker.evaluate(
    async ([given, fatal]) => {
      const table = await harness.sample('digits.csv', 'digit')
      const [known, unseen] = [0, 1].map((half) =>
        table.take(Array.from({ length: 898 }, (_, row) => 2 * row + half)),
      )
      const seen = harness.watchGpu()
      seen.onRead = (read) => read === fatal && seen.devices[0].destroy()
      const params = {
        hiddenLayerSizes: [24],
        maxIter: 12,
        learningRateInit: 0.02,
        schedule: 'cosine',
        ...given.params,
      }
      const model = await harness.fit('MLPClassifier', known, {
        ...given,
        params,
        prepare: { scale: 'standard' },
      })
      const { submissions, bytesRead, bytesWritten, liveBuffers } = seen
      const predictions = Array.from((await model.predict(unseen)).values('prediction'))
      const truth = Array.from(unseen.values('digit'))
      return {
        backend: model.backend,
        warnings: model.warnings,
        lossCurve: model.attributes.lossCurve,
        accuracy:
          predictions.filter((value, row) => String(value) === String(truth[row])).length / truth.length,
        use: { submissions, bytesRead, bytesWritten, live: liveBuffers.size },
      }
    },
    [options, fatalRead],
  )
}

test('a network learns the digits as on WASM, an epoch to a submission', async ({ worker }) => {
  const gpu = await digitsNetwork(worker, { backend: 'webgpu' })
  const wasm = await digitsNetwork(worker, { backend: 'wasm' })
  expect(gpu).toMatchObject({ backend: 'webgpu', warnings: [], accuracy: expect.closeTo(wasm.accuracy, 2) })
  expect(gpu.accuracy).toBeGreaterThan(0.93)
  expectWithin(gpu.lossCurve, wasm.lossCurve, 1e-4)
  // Besides twelve epochs of five batches, there are two assessments and the two layers.
  const parameterCount = 65 * 24 + 25 * 10
  expect(gpu.use).toMatchObject({
    submissions: 12 + 2 + 2,
    bytesRead: 16 * (12 * 5 + 2) + 4 * parameterCount,
    live: 0,
  })
})

test('a network that loses its device finishes on WASM with a notice', async ({ worker }) => {
  const interrupted = await digitsNetwork(worker, { backend: 'webgpu' }, 4)
  expect(interrupted).toMatchObject({ backend: 'wasm', warnings: [{ code: 'gpu-failed' }], use: { live: 0 } })
  expect(interrupted.lossCurve).toHaveLength(12)
  expect(interrupted.accuracy).toBe((await digitsNetwork(worker, { backend: 'wasm' })).accuracy)
})

test('a network that overflows is an error on WebGPU too', async ({ worker }) => {
  const messages = await worker.evaluate(() => {
    const x = Array.from({ length: 40 }, (_, row) => row)
    const table = harness.tableFrom({ x, y: x.map((value) => value * value) })
    const options = {
      target: 'y',
      params: { solver: 'sgd', learningRateInit: 1, activation: 'identity', hiddenLayerSizes: [4] },
    }
    const fit = (backend) =>
      harness.fit('MLPRegressor', table, { ...options, backend }).catch(({ message }) => message)
    return Promise.all(['webgpu', 'wasm'].map(fit))
  })
  expect(messages).toEqual(Array(2).fill(expect.stringContaining('Training diverged')))
})
