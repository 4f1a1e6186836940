import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { HALF_SQUARED } from '../../src/compute/network-losses.ts'
import { wasmNetworkTrainer } from '../../src/compute/network-trainer.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, tableFrom, train } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'
import { matrixOf } from '../support/kernels.ts'

const expected = fixture('mlp')
const range = (count) => Array.from({ length: count }, (_, row) => row)
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const predictions = async (model, table) => plain(await model.predict(table)).prediction
const accuracy = (truth, guesses) => mean(truth.map((value, row) => Number(value === guesses[row])))
const meanSquare = (truth, guesses) => mean(truth.map((value, row) => (value - guesses[row]) ** 2))
const r2 = (truth, guesses) =>
  1 - meanSquare(truth, guesses) / meanSquare(truth, Array(truth.length).fill(mean(truth)))

test.each(expected.steps)("twelve $solver steps on $target with $activation match scikit-learn's", (wanted) =>
  Workspace.within({}, async (space) => {
    const values = expected.targets[wanted.target]
    const target =
      wanted.target === 'amounts'
        ? { amounts: Float64Array.from(values), shape: HALF_SQUARED }
        : { codes: Int32Array.from(values), classCount: new Set(values).size }
    const start = wanted.start.map((layer) => ({ ...layer, weights: Float32Array.from(layer.weights) }))
    const settings = {
      activation: wanted.activation,
      alpha: 0.3,
      solver: wanted.solver,
      momentum: 0.7,
      nesterovsMomentum: wanted.nesterov,
      beta1: 0.8,
      beta2: 0.95,
      epsilon: 1e-3,
    }
    const data = matrixOf(space, expected.x)
    const trainer = await wasmNetworkTrainer(space, { data, target, start, capacity: 10, settings })
    for (const loss of wanted.lossCurve) {
      const tallies = await trainer.train(Int32Array.from(range(23)), 10, [0.02, 0.02, 0.02])
      expectClose(tallies.reduce((sum, tally) => sum + tally.loss, 0) / 23, loss, 2e-6)
    }
    const layers = await trainer.layers()
    expectClose(
      layers.map(({ weights }) => weights),
      wanted.coefs,
      2e-6,
    )
    expectClose(
      layers.map(({ biases }) => biases),
      wanted.intercepts,
      2e-6,
    )
  }),
)

test.each([
  ['digits', 'MLPClassifier', 'digit', {}],
  ['breast-cancer', 'MLPClassifier', 'diagnosis', { activation: 'logistic', hiddenLayerSizes: [20] }],
  ['diabetes', 'MLPRegressor', 'progression', { learningRateInit: 0.03, earlyStopping: true }],
])(
  "on %s, the test score, loss and epochs are within seed noise of scikit-learn's",
  async (name, algorithm, target, params) => {
    const table = await sample(name, target)
    const [rest, held] = [false, true].map((isHeld) =>
      table.take(range(table.rowCount).filter((row) => (row % 4 === 0) === isHeld)),
    )
    const score = algorithm === 'MLPRegressor' ? r2 : accuracy
    const runs = []
    for (const seed of range(8)) {
      const model = await fit(algorithm, rest, { params, seed, prepare: { scale: 'standard' }, threads: 1 })
      runs.push({ ...model.attributes, score: score(plain(held)[target], await predictions(model, held)) })
    }
    for (const [figure, wanted] of Object.entries(expected[name])) {
      const standardError = wanted.deviation * Math.sqrt(1 / 8 + 1 / 30)
      expect(Math.abs(mean(runs.map((run) => run[figure])) - wanted.mean), figure).toBeLessThanOrEqual(
        3 * standardError,
      )
    }
  },
)

test.each([
  ['XOR', [8], [0, 1, 1, 0]],
  ['AND', [], [0, 0, 0, 1]],
])('%s is learned with hidden layers %j', async (_, hiddenLayerSizes, y) => {
  const table = tableFrom({ a: [0, 0, 1, 1], b: [0, 1, 0, 1], y })
  for (const seed of range(5)) {
    const params = { hiddenLayerSizes, activation: 'tanh', learningRateInit: 0.05, maxIter: 1000 }
    const model = await fit('MLPClassifier', table, { target: 'y', params, seed })
    expect(await predictions(model, table)).toEqual(y)
    expect(model.attributes.intercepts.map((biases) => biases.length)).toEqual([...hiddenLayerSizes, 1])
    expect(model.warnings).toEqual([])
  }
})

const blobs = tableFrom(blobColumns(300, 2))
const onBlobs = (params, target = 'label') => ({ target, features: ['x1', 'x2'], params })

async function snapshotsOf(algorithm, table, options) {
  const snapshots = []
  for await (const snapshot of train(algorithm, table, options)) snapshots.push(snapshot)
  return snapshots
}

test('there is a working snapshot before the first epoch and after each one', async () => {
  const snapshots = await snapshotsOf(
    'MLPClassifier',
    blobs,
    onBlobs({ hiddenLayerSizes: [4], maxIter: 2, trackValidation: true }),
  )
  expect(snapshots[0]).toMatchObject({ label: 'epoch 0', model: { attributes: { loss: null, nIter: 0 } } })
  const labels = []
  const { attributes, warnings } = await fit('MLPClassifier', blobs, {
    ...onBlobs({ maxIter: 2, trackValidation: true }),
    onProgress: ({ label }) => labels.push(label),
  })
  expect(labels).toEqual(['epoch 0', 'epoch 1', 'epoch 2', 'done'])
  expect([attributes.validationLossCurve.length, attributes.validationScores.length]).toEqual([2, 2])
  expect(warnings).toMatchObject([{ code: 'not-converged', remedy: { params: { maxIter: 8 } } }])
})

test('a long epoch reports as it goes', async () => {
  const labels = []
  const params = { hiddenLayerSizes: [1000, 1000], batchSize: 150, maxIter: 1 }
  await fit('MLPClassifier', blobs, { ...onBlobs(params), onProgress: ({ label }) => labels.push(label) })
  expect(labels).toEqual(['epoch 0', 'epoch 1, 50%', 'epoch 1', 'done'])
})

test('early stopping keeps the best epoch, and tracking alone keeps the last', async () => {
  const params = { hiddenLayerSizes: [5], learningRateInit: 0.3, nIterNoChange: 3, tol: 0 }
  const run = async (more) =>
    (await fit('MLPRegressor', blobs, onBlobs({ ...params, ...more }, 'amount'))).attributes
  const stopped = await run({ earlyStopping: true })
  const best = stopped.validationScores.indexOf(Math.max(...stopped.validationScores)) + 1
  expect(stopped.nIter).toBe(best + 4)
  const tracked = await run({ trackValidation: true, maxIter: best, nIterNoChange: 1000 })
  expect(tracked.coefs).toEqual(stopped.coefs)
  expect(tracked.validationLossCurve).toEqual(stopped.validationLossCurve.slice(0, best))
})

test('the held-out rows keep the class shares, and their loss is the cross-entropy', async () => {
  const table = tableFrom({
    x: Array(100).fill(0),
    y: range(100).map((row) => (row < 70 ? 'common' : 'rare')),
  })
  for (const seed of range(5)) {
    const params = { hiddenLayerSizes: [], trackValidation: true, learningRateInit: 0.1, maxIter: 50 }
    const model = await fit('MLPClassifier', table, { target: 'y', params, seed })
    const [share] = (await model.predict(table)).values('probability:rare')
    expect(model.attributes.validationScores.at(-1)).toBe(0.7)
    expectClose(
      model.attributes.validationLossCurve.at(-1),
      -0.3 * Math.log(share) - 0.7 * Math.log(1 - share),
      1e-12,
    )
  }
})

test('too few rows to hold out: early stopping refuses, and tracking warns', async () => {
  const few = blobs.take(range(6))
  await expect(fit('MLPClassifier', few, onBlobs({ earlyStopping: true }))).rejects.toThrow(/1 of 6 rows/)
  const { warnings } = await fit('MLPClassifier', few, onBlobs({ trackValidation: true, batchSize: 50 }))
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(['no-validation', 'batch-clamped']))
})

test.each([
  [1e9, 1],
  [0, 1e30],
  [0, 1e-30],
  [1.7e12, 1e10],
])(
  'inputs and targets offset by %d in units of %d are learned, with weights in those units',
  async (offset, unit) => {
    const random = new Random(2)
    const signal = range(200).map(() => random.normal())
    const [x, y] = [1, -2].map((slope) => signal.map((value) => offset + slope * value * unit))
    const table = tableFrom({ x, y })
    const params = { hiddenLayerSizes: [3], activation: 'identity', learningRateInit: 0.02, batchSize: 20 }
    const model = await fit('MLPRegressor', table, { target: 'y', params })
    const guesses = await predictions(model, table)
    expect(r2(y, guesses)).toBeGreaterThan(0.9999)
    expect(model.warnings.map(({ code }) => code)).toEqual(['target-rescaled', 'columns-rescaled'])
    const { coefs, intercepts } = model.attributes
    const byHand = range(3).reduce(
      (sum, at) => sum + (x[0] * coefs[0][0][at] + intercepts[0][at]) * coefs[1][at][0],
      intercepts[1][0],
    )
    expectClose((byHand - guesses[0]) / unit, 0, 1e-5)
  },
)

test('divergence, overflow and an oversized network are refused with a remedy', async () => {
  const wild = { hiddenLayerSizes: [20, 20, 20], learningRateInit: 1e6 }
  await expect(fit('MLPRegressor', blobs, onBlobs(wild, 'amount'))).rejects.toThrow(
    /Scale the columns, or lower the learning rate/,
  )
  const model = await fit('MLPClassifier', blobs, onBlobs({ maxIter: 1 }))
  await expect(model.predict(tableFrom({ x1: [0, 1e100], x2: [0, 0] }))).rejects.toThrow(/Row 2 .* overflow/)
  const huge = onBlobs({ hiddenLayerSizes: [4096, 4096, 4096] })
  await expect(fit('MLPClassifier', blobs, huge)).rejects.toThrow(/limit is 20,000,000/)
})
