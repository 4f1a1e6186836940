import { describe, expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { Pacer } from '../../src/core/pacer.ts'
import { Random, sequence } from '../../src/core/random.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, tableFrom, train } from '../../src/index.ts'
import { poseAutoencoder } from '../../src/ml/neural/variants/autoencoder.ts'
import { poseBayesian } from '../../src/ml/neural/variants/bayesian.ts'
import { networkVariants } from '../../src/ml/neural/variants/declarations.ts'
import { poseExperts } from '../../src/ml/neural/variants/experts.ts'
import { featuresFrom } from '../../src/ml/prepare/preparation.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { generateTable } from '../../src/notebook/sources/generate-table.ts'
import { summarise } from '../../src/table/summary.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'
import { settled, watch } from '../support/notebooks.ts'
import { refusal } from '../support/refusals.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)
const mean = (values) => sum(values) / values.length
const listOf = (length, make) => Array.from({ length }, (_, at) => make(at))
const scaled = { target: 'y', prepare: { scale: 'standard' } }
const shapeOf = (shape, seed = 0) =>
  generateTable(
    { shape, rows: 300, noise: 0.1, classes: 3, factor: 0.5, holdsClasses: shape !== 'wave' },
    seed,
    new Pacer(),
  )

describe('gradients', () => {
  const ROWS = 11
  const hidden = { hiddenLayerSizes: [5, 2], activation: 'tanh' }

  function jobFor(name, params, classCount, space) {
    const random = new Random(4)
    const columns = listOf(3, () => Float64Array.from(listOf(ROWS, () => random.normal())))
    const features = featuresFrom(
      columns.map((values) => (into) => into.set(values)),
      ROWS,
    )
    return {
      params: checkParams(name, networkVariants[name].declaration.params, params),
      features: { ...features, summaries: columns.map((values) => summarise(values)) },
      target: classCount
        ? { codes: sequence(ROWS).map((row) => row % classCount), classCount }
        : columns[0].map(() => random.normal()),
      space,
      random,
      warn() {},
    }
  }

  test.each([
    ['BayesianMLPRegressor', poseBayesian, hidden, 0],
    ['BayesianMLPClassifier', poseBayesian, { ...hidden, klWeight: 0.3, activation: 'gelu' }, 2],
    ['BayesianMLPClassifier', poseBayesian, hidden, 3],
    ['MixtureOfExpertsRegressor', poseExperts, { nExperts: 3 }, 0],
    ['MixtureOfExpertsRegressor', poseExperts, { ...hidden, nExperts: 2, gateLayerSizes: [3] }, 0],
    ['MixtureOfExpertsClassifier', poseExperts, { ...hidden, nExperts: 5 }, 3],
    ['Autoencoder', poseAutoencoder, hidden, 0],
    ['Autoencoder', poseAutoencoder, { hiddenLayerSizes: [6], nComponents: 1 }, 0],
  ])('%s agrees with central differences (%#)', (name, pose, params, classCount) =>
    Workspace.within({}, async (space) => {
      const job = jobFor(name, params, classCount, space)
      const { objective } = await pose(job)
      const lossNow = () => objective.evaluate(Int32Array.of(9, 2, 3, 7, 0, 5, 10), 12_345)
      const itemsOf = (block) =>
        block.layers.flatMap(({ weights: { values, rows, columns, stride }, biases }) => [
          ...listOf(rows * columns, (at) =>
            values.items.subarray(Math.floor(at / columns) * stride + (at % columns)),
          ),
          ...listOf(columns, (at) => biases.items.subarray(at)),
        ])
      for (const { parameters, gradients } of objective.blocks) {
        // Away from the start, where spreads are too small to matter and noises are all alike.
        for (const item of itemsOf(parameters)) item[0] = item[0] / 2 + 0.2 * job.random.normal()
        await lossNow()
        const claimed = itemsOf(gradients).map(([slope]) => slope)
        const measured = []
        for (const item of itemsOf(parameters)) {
          const [middle] = item
          const ends = []
          for (const step of [-0.004, 0.004]) {
            item[0] = middle + step
            ends.push(await lossNow())
          }
          item[0] = middle
          measured.push((ends[1] - ends[0]) / 0.008)
        }
        expect(Math.max(...measured.map(Math.abs))).toBeGreaterThan(0.005)
        expectClose(claimed, measured, 3e-4)
      }
    }),
  )

  test('a gate and experts whose outputs are ±1000 give a finite loss and slopes', () =>
    Workspace.within({}, async (space) => {
      const { objective } = await poseExperts(jobFor('MixtureOfExpertsClassifier', { nExperts: 2 }, 2, space))
      for (const { parameters } of objective.blocks) {
        parameters.values.items.fill(0)
        parameters.layers[0].biases.items.set([1000, -1000])
      }
      expectClose(await objective.evaluate(Int32Array.of(0, 1), 0), 1000, 1e-12)
      for (const { gradients } of objective.blocks)
        expect(gradients.values.items.every(Number.isFinite)).toBe(true)
    }))
})

test.each(Object.keys(networkVariants))(
  'a diverging %s stops, suggests a lower rate and shows no NaN',
  async (name) => {
    const table = await shapeOf(name.endsWith('Classifier') ? 'moons' : 'wave')
    const options = { ...(name !== 'Autoencoder' && scaled), params: { learningRateInit: 1e6 } }
    const shown = []
    async function follow() {
      for await (const { model } of train(name, table, options))
        shown.push(model.output ?? (await model.predict(table)))
    }
    expect((await refusal(follow())).message).toContain(
      'lower the learning rate (learningRateInit is 1,000,000; try 100000)',
    )
    expect(shown.length).toBeGreaterThan(0)
    expect(shown.flatMap((result) => Object.values(plain(result)).flat()).filter(Number.isNaN)).toEqual([])
  },
)

describe('a Bayesian network', () => {
  test('without hidden layers finds the posterior of Bayesian linear regression', async () => {
    const random = new Random(1)
    const x = listOf(40, (row) => (row % 2 === 0 ? 1 : -1))
    const y = x.map((value) => 0.5 * value + random.normal())
    const params = {
      hiddenLayerSizes: [],
      priorScale: 0.3,
      maxIter: 3000,
      batchSize: 40,
      learningRateInit: 0.02,
    }
    const { means, deviations, noise } = (
      await fit('BayesianMLPRegressor', tableFrom({ x, y }), { target: 'y', params })
    ).attributes
    // The layer answers in standard deviations of the target. The slope and the intercept are independent, as x sums to 0.
    const unit = Math.sqrt(summarise(Float64Array.from(y)).variance)
    const precision = 40 / (noise / unit) ** 2 + 1 / 0.3 ** 2
    const slope = sum(x.map((value, row) => (value * y[row]) / unit)) / (noise / unit) ** 2 / precision
    expectClose([means.coefs, means.intercepts], [slope, 0], 0.02)
    expectClose([deviations.coefs, deviations.intercepts], [precision ** -0.5, precision ** -0.5], 0.01)
  })

  test('is less sure of amounts away from its training data, and about as sure as it should be among them', async () => {
    const model = await fit('BayesianMLPRegressor', await shapeOf('wave'), {
      ...scaled,
      params: { maxIter: 300 },
    })
    const unseen = await shapeOf('wave', 9)
    const near = plain(await model.predict(unseen))
    const far = plain(await model.predict(tableFrom({ x1: [-2, 2] })))
    expect(Math.min(...far.doubt)).toBeGreaterThan(5 * mean(near.doubt))
    expect(Math.min(...far.std)).toBeGreaterThan(3 * mean(near.std))
    expect(mean(near.std)).toBeLessThan(0.2)
    const covered = plain(unseen).y.map(
      (truth, row) => Math.abs(truth - near.prediction[row]) < 1.96 * near.std[row],
    )
    expect(mean(covered)).toBeGreaterThan(0.93)
  })

  test('is less sure of classes away from its training data, where a plain network is not', async () => {
    const [table, unseen] = [await shapeOf('moons'), await shapeOf('moons', 9)]
    const ring = tableFrom({
      x1: listOf(64, (at) => 0.5 + 5 * Math.cos(at / 10.2)),
      x2: listOf(64, (at) => 0.25 + 4 * Math.sin(at / 10.2)),
    })
    const params = { hiddenLayerSizes: [24, 24], maxIter: 300, activation: 'gelu', learningRateInit: 0.03 }
    const [bayesian, ordinary] = await Promise.all(
      ['BayesianMLPClassifier', 'MLPClassifier'].map((name) => fit(name, table, { ...scaled, params })),
    )
    const risk = async (model, rows) =>
      mean(plain(await model.predict(rows))['probability:A'].map((chance) => Math.min(chance, 1 - chance)))
    const [near, far] = [plain(await bayesian.predict(unseen)), plain(await bayesian.predict(ring))]
    expect(mean(near.prediction.map((label, row) => label === unseen.values('y')[row]))).toBeGreaterThan(0.98)
    expect(mean(far.doubt)).toBeGreaterThan(1.5 * mean(near.doubt))
    expect(await risk(bayesian, ring)).toBeGreaterThan(2 * (await risk(bayesian, unseen)))
    expect(await risk(bayesian, ring)).toBeGreaterThan(5 * (await risk(ordinary, ring)))
  })
})

describe('an autoencoder', () => {
  async function lostBy(name, table, options) {
    const model = await fit(name, table, options)
    const rebuilt = plain(await model.inverseTransform(await model.transform(table)))
    const given = plain(table)
    const squares = (centre) =>
      sum(
        Object.keys(rebuilt).map((column) =>
          sum(given[column].map((value, row) => (value - centre(column, row)) ** 2)),
        ),
      )
    const means = Object.fromEntries(Object.keys(rebuilt).map((column) => [column, mean(given[column])]))
    return {
      model,
      lost: squares((column, row) => rebuilt[column][row]) / squares((column) => means[column]),
    }
  }

  test('without hidden layers loses what PCA does, and says so', async () => {
    const iris = await sample('iris', 'species')
    const { model, lost } = await lostBy('Autoencoder', iris, {
      params: { hiddenLayerSizes: [], learningRateInit: 0.05, maxIter: 200 },
    })
    expectClose(lost, 1 - sum(fixture('pca').iris.explainedVarianceRatio.slice(0, 2)), 1e-4)
    expectClose(model.attributes.loss, lost, 1e-4)
    expect(plain(model.output)).toEqual(plain(await model.transform(iris)))
  })

  test('follows a curve that PCA cannot', async () => {
    const arc = tableFrom({
      x: listOf(200, (at) => Math.cos(at / 50)),
      y: listOf(200, (at) => Math.sin(at / 50)),
    })
    const options = { params: { nComponents: 1 } }
    expect((await lostBy('PCA', arc, options)).lost).toBeGreaterThan(0.2)
    expect((await lostBy('Autoencoder', arc, options)).lost).toBeLessThan(0.01)
  })
})

describe('a mixture of experts', () => {
  test("finds two lines, where they meet, and each one's noise", async () => {
    const random = new Random(2)
    const x = listOf(600, (row) => row / 300 - 1)
    const y = x.map((at) => (at < 0 ? 1 + 2 * at + 0.05 * random.normal() : -1 - at + 0.2 * random.normal()))
    const model = await fit('MixtureOfExpertsRegressor', tableFrom({ x, y }), {
      ...scaled,
      params: { nExperts: 2, alpha: 0 },
    })
    const { prediction, expert, trust } = plain(await model.predict(tableFrom({ x: [-0.9, -0.1, 0.1, 0.9] })))
    expectClose(prediction, [-0.8, 0.8, -1.1, -1.9], 0.05)
    expect(expert.map((number) => number === expert[0])).toEqual([true, true, false, false])
    expect(Math.min(...trust)).toBeGreaterThan(0.95)
    expectClose(
      [expert[0], expert[3]].map((number) => model.attributes.noises[number - 1]),
      [0.05, 0.2],
      0.02,
    )
  })

  test('of linear classifiers separates spirals', async () => {
    const model = await fit('MixtureOfExpertsClassifier', await shapeOf('spirals'), scaled)
    const unseen = await shapeOf('spirals', 9)
    const { prediction } = plain(await model.predict(unseen))
    expect(mean(plain(unseen).y.map((label, row) => label === prediction[row]))).toBeGreaterThan(0.95)
  })
})

describe('pictures', () => {
  async function pictureOf(shape, op, maxIter, frame = Infinity) {
    const model = { id: 'model', op, inputs: { table: 'data' }, prepare: scaled.prepare, params: { maxIter } }
    const evaluator = await settled(watch([{ id: 'data', op: 'Generate', params: { shape } }, model]))
    return (await draw(evaluator.runOf('model'), frame, {})).picture
  }

  test('a Bayesian curve runs past the rows, and its band widens there', async () => {
    const { curve, draws } = await pictureOf('wave', 'BayesianMLPRegressor', 200)
    const width = (at) => curve.band.high[at] - curve.band.low[at]
    expect(curve.x[0]).toBeLessThan(-1.5)
    expect(width(0)).toBeGreaterThan(2 * width(200))
    expect(draws).toHaveLength(12)
  })

  test.each([0, Infinity])(
    'experts share all the rows, in colours that no class has (frame %s)',
    async (frame) => {
      const { experts, territories, owners } = await pictureOf(
        'moons',
        'MixtureOfExpertsClassifier',
        20,
        frame,
      )
      expectClose(sum(experts.map(({ share }) => share)), 1, 1e-12)
      expect(Math.min(...territories.values, ...owners.codes)).toBeGreaterThanOrEqual(2)
      expect(new Set(territories.values).size).toBeGreaterThan(1)
    },
  )
})
