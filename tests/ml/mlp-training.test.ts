import { expect, test } from 'vitest'
import { loadMaths } from '../../src/compute/scalar-maths.ts'
import { Random } from '../../src/core/random.ts'
import { fit, tableFrom, train } from '../../src/index.ts'
import { rateSchedule } from '../../src/ml/neural/schedule.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, plain } from '../support/data.ts'

const blobs = tableFrom(blobColumns(300, 2))
const onBlobs = (params, target = 'label') => ({
  target,
  features: ['x1', 'x2'],
  params,
  prepare: { scale: 'standard' },
})
const predictions = async (model, table) => plain(await model.predict(table)).prediction

test.each([
  ['constant', [1, 1, 1, 1, 1, 1, 1, 1]],
  ['step', [1, 1, 1, 1, 1 / 16, 1 / 16, 1 / 16, 1 / 16]],
  ['exponential', [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 128]],
  ['cosine', [1, 0.96194, 0.85355, 0.69134, 0.5, 0.30866, 0.14645, 0.03806]],
])('the %s schedule follows its warm-up', async (schedule, shares) => {
  const settings = {
    schedule,
    learningRateInit: 2,
    decayFactor: 1 / 16,
    decayEpochs: 2,
    warmupEpochs: 2,
    maxIter: 6,
  }
  const rateAt = rateSchedule(settings, 2, await loadMaths())
  expectClose(
    Array.from({ length: 12 }, (_, step) => rateAt(step) / 2),
    [0.25, 0.5, 0.75, 1, ...shares],
    1e-5,
  )
})

// With a constant input and the absolute error of a far target, the gradient of the bias is −1 at every step.
test('each step takes its own rate, and patience waits for the warm-up', async () => {
  const table = tableFrom({ x: [0, 0, 0, 0, 0], y: [500, 500, 500, 500, 500] })
  const params = {
    hiddenLayerSizes: [],
    loss: 'absolute_error',
    solver: 'sgd',
    momentum: 0,
    batchSize: 3,
    learningRateInit: 1,
  }
  const scheduled = {
    ...params,
    schedule: 'step',
    decayEpochs: 1,
    warmupEpochs: 4,
    tol: 1e6,
    nIterNoChange: 1,
  }
  const biases = []
  for await (const { model } of train('MLPRegressor', table, { target: 'y', params: scheduled }))
    biases.push(model.attributes.intercepts[0][0])
  expectClose(biases.at(-1) - biases[0], 36 / 8 + 2 + 1, 1e-6)
})

test.each([
  { solver: 'sgd', learningRateInit: 0.1 },
  { solver: 'adagrad', learningRateInit: 0.1, activation: 'gelu' },
  { solver: 'rmsprop', schedule: 'exponential' },
  { solver: 'adamw', schedule: 'cosine', warmupEpochs: 3, dropout: 0.1, l1Alpha: 0.001 },
])('XOR is learned with %j, to the same bits on any number of threads', async (more) => {
  const y = [0, 1, 1, 0]
  const table = tableFrom({ a: [-1, -1, 1, 1], b: [-1, 1, -1, 1], y })
  const params = { hiddenLayerSizes: [8], learningRateInit: 0.05, nIterNoChange: 200, ...more }
  const model = await fit('MLPClassifier', table, { target: 'y', params })
  expect(await predictions(model, table)).toEqual(y)
  const wide = onBlobs({ ...params, hiddenLayerSizes: [300, 300], maxIter: 1 })
  const [one, two] = [
    await fit('MLPClassifier', blobs, { ...wide, threads: 1 }),
    await fit('MLPClassifier', blobs, { ...wide, threads: 2 }),
  ]
  expect(two.attributes.coefs.at(-1)).toEqual(one.attributes.coefs.at(-1))
})

// Worked by hand for 0, 0, 0, 0, 10: the mean, the median, and where four errors balance Huber's pull of 1.
test.each([
  ['squared_error', 2, 8],
  ['absolute_error', 0, 2],
  ['huber', 0.25, 1.875],
])('a constant trained on %s settles at %d, in any units', async (loss, centre, cost) => {
  for (const unit of [1, 1e6]) {
    const table = tableFrom({ x: [0, 0, 0, 0, 0], y: [0, 0, 0, 0, 10 * unit] })
    const settings = {
      hiddenLayerSizes: [],
      learningRateInit: 0.1,
      schedule: 'cosine',
      maxIter: 400,
      nIterNoChange: 400,
      alpha: 0,
    }
    const model = await fit('MLPRegressor', table, {
      target: 'y',
      params: { ...settings, loss, huberDelta: unit },
    })
    expectClose((await predictions(model, table))[0] / unit, centre, 0.005)
    expectClose(model.attributes.loss / unit ** (loss === 'absolute_error' ? 1 : 2), cost, 0.005)
  }
})

// A linear network under L1 is the lasso, which on orthogonal unit columns moves each slope l1Alpha / rows towards 0.
test('the L1 penalty gives the lasso, and counts in the loss', async () => {
  const [a, b] = [
    [-1, -1, 1, 1],
    [-1, 1, -1, 1],
  ]
  const table = tableFrom({ a, b, y: a.map((value, row) => 2 * value + 0.3 * b[row]) })
  const params = {
    hiddenLayerSizes: [],
    alpha: 0,
    l1Alpha: 2,
    learningRateInit: 0.05,
    schedule: 'cosine',
    maxIter: 500,
    nIterNoChange: 500,
  }
  const { attributes } = await fit('MLPRegressor', table, { target: 'y', params })
  expectClose(attributes.coefs, [1.5, 0], 0.002)
  expectClose(attributes.loss, (0.5 ** 2 + 0.3 ** 2) / 2 + 0.5 * 1.5, 0.002)
})

test("with one batch an epoch, the training score is the previous epoch's model's", async () => {
  const run = (maxIter) => fit('MLPClassifier', blobs, onBlobs({ batchSize: 300, maxIter }))
  const guesses = await predictions(await run(2), blobs)
  const right = plain(blobs).label.filter((label, row) => label === guesses[row])
  expect((await run(3)).attributes.trainingScores[2]).toBe(right.length / 300)
})

test.each(['adam', 'adamw', 'sgd', 'adagrad', 'rmsprop'])(
  '%s at a wild rate stops, suggests a lower one, and shows no NaN',
  async (solver) => {
    for (const activation of ['relu', 'gelu']) {
      const options = onBlobs(
        {
          solver,
          activation,
          hiddenLayerSizes: [9, 9],
          learningRateInit: 1e5,
          maxIter: 12,
          trackValidation: true,
        },
        'amount',
      )
      let advice
      try {
        for await (const { model } of train('MLPRegressor', blobs, options)) {
          const numbers = Object.values({ ...model.attributes, loss: [], featureNames: [] }).flat(3)
          expect(numbers.every(Number.isFinite)).toBe(true)
          advice = JSON.stringify(model.warnings)
        }
      } catch (error) {
        advice = error.message
      }
      expect(advice).toMatch(/Training diverged.*(try|Lower it to) 10000\b/)
    }
  },
)

test.each([
  ['alike', 1, 1e-3],
  ['far apart', 1e5, 1e-6],
])(
  'a wide network trains on the loss that its predictions have, with columns %s in size',
  async (_, size, tolerance) => {
    const random = new Random(1)
    const column = (scale) => Array.from({ length: 200 }, () => scale * random.normal())
    const columns = Object.fromEntries(
      Array.from({ length: 200 }, (_, at) => [`x${at}`, column(at === 0 ? size : 1)]),
    )
    const y = column(1)
    const table = tableFrom({ ...columns, y })
    const params = { hiddenLayerSizes: [128], maxIter: 1, alpha: 0, solver: 'sgd', learningRateInit: 1e-30 }
    const model = await fit('MLPRegressor', table, { target: 'y', params, backend: 'wasm' })
    const loss = (await predictions(model, table)).reduce(
      (sum, value, row) => sum + (value - y[row]) ** 2 / 400,
      0,
    )
    expect(Math.abs(model.attributes.lossCurve[0] / loss - 1)).toBeLessThan(tolerance)
  },
)
