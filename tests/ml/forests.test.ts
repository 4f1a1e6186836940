import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { runTraining } from '../../src/ml/training.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample, sampleInSevenths, withUnevenWeights } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('forests')
const SEEDS = 6
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const codesOf = (model) => model.warnings.map(({ code }) => code)

async function prepareCase({
  algorithm = 'AdaBoostClassifier',
  sample: name,
  target,
  features,
  params,
  isWeighted,
}) {
  const [training, unseen] = await sampleInSevenths(name)
  const table = isWeighted ? withUnevenWeights(training) : training
  const options = { target, params, features: features ?? undefined, weight: isWeighted ? 'w' : undefined }
  return { unseen, fitWith: (seed) => fit(algorithm, table, { ...options, seed }) }
}

async function figuresOf(model, table, target) {
  const { prediction, ...probabilities } = plain(await model.predict(table))
  const { classes, estimators, featureImportances, oobScore } = model.attributes
  const truth = Array.from(table.values(target))
  const squaredError = (guesses, wanted) => mean(guesses.map((guess, row) => (guess - wanted[row]) ** 2))
  const common = {
    oobScore,
    nLeaves: mean(estimators.map(({ nLeaves }) => nLeaves)),
    topImportance: Math.max(...featureImportances),
  }
  if (!classes)
    return {
      ...common,
      score:
        1 -
        squaredError(prediction, truth) /
          squaredError(
            truth.map(() => mean(truth)),
            truth,
          ),
    }
  const errors = classes.map((label) =>
    squaredError(
      probabilities[`probability:${label}`],
      truth.map((value) => Number(value === label)),
    ),
  )
  return {
    ...common,
    score: mean(prediction.map((label, row) => Number(label === truth[row]))),
    brier: mean(errors) * errors.length,
  }
}

test.each(expected.forests)(
  "$algorithm on $sample with $params is within seed noise of scikit-learn's",
  async (wanted) => {
    const { unseen, fitWith } = await prepareCase(wanted)
    const runs = []
    for (let seed = 0; seed < SEEDS; seed++)
      runs.push(await figuresOf(await fitWith(seed), unseen, wanted.target))
    // The mean of six runs has a standard error of 0.44 deviations, the fixture's own included.
    for (const [name, [centre, deviation]] of Object.entries(wanted.figures))
      expect(Math.abs(mean(runs.map((run) => run[name])) - centre), name).toBeLessThanOrEqual(1.5 * deviation)
  },
)

test.each(expected.boosters)("AdaBoost on $sample with $params is scikit-learn's", async (wanted) => {
  const { unseen, fitWith } = await prepareCase(wanted)
  const model = await fitWith(0)
  for (const name of ['estimatorWeights', 'estimatorErrors', 'featureImportances'])
    expectClose(model.attributes[name], wanted[name], 1e-9)
  expectClose(model.data.state.accuracyCurve, wanted.accuracyCurve, 1e-9)
  const some = unseen.take(Array.from({ length: Math.ceil(unseen.rowCount / 10) }, (_, row) => 10 * row))
  expectClose(Object.values(plain(await model.predict(some))).slice(1), wanted.probabilities, 1e-9)
  const scores = Object.values(plain(await model.decisionFunction(some)))
  expectClose(scores.length === 2 ? scores[1] : scores, wanted.scores, 1e-9)
})

test('AdaBoost stops at a perfect tree, and says so when its first is no better than chance', async () => {
  const xor = tableFrom({ a: [0, 0, 1, 1], b: [0, 1, 0, 1], y: [0, 1, 1, 0] })
  const { warnings } = await fit('AdaBoostClassifier', xor, { target: 'y' })
  expect(warnings).toMatchObject([{ code: 'no-better-than-chance' }])
  const deeper = await fit('AdaBoostClassifier', xor, { target: 'y', params: warnings[0].remedy.params })
  expect(deeper.attributes).toMatchObject({ estimatorWeights: [1], estimatorErrors: [0] })
  expect(plain(await deeper.predict(xor)).prediction).toEqual([0, 1, 1, 0])
})

test('AdaBoost stays finite at the highest learning rate', async () => {
  const table = await sample('penguins', 'sex')
  const model = await fit('AdaBoostClassifier', table, { params: { learningRate: 1000 } })
  expect(plain(await model.predict(table))['probability:male'].every((share) => share > 0 && share < 1)).toBe(
    true,
  )
})

test('the forest after n trees is the forest of n trees, out-of-bag curve and all', async () => {
  const table = await sample('penguins', 'species')
  const params = { nEstimators: 9, oobScore: true }
  const states = []
  for await (const { capture } of runTraining('RandomForestClassifier', table, { params, threads: 3 }))
    states.push((await capture()).data.state)
  expect(states.map(({ trees, oobCurve }) => [trees.length, oobCurve.length])).toEqual(
    states.map((_, at) => [at + 1, at + 1]),
  )
  const small = await fit('RandomForestClassifier', table, {
    params: { ...params, nEstimators: 4 },
    threads: 1,
  })
  expect(states[3]).toEqual(small.data.state)
  expect(small.warnings.find(({ code }) => code === 'partial-oob-score').message).toMatch(
    /leaves out \d+ of 344 rows/,
  )
})

test('the out-of-bag score of labels that are noise is chance, though the forest knows them by heart', async () => {
  const { x1, x2 } = blobColumns(600, 2, { classes: 1 })
  const table = tableFrom({ x1, x2, y: x1.map((_, row) => row % 2) })
  const model = await fit('RandomForestClassifier', table, { target: 'y', params: { oobScore: true } })
  expect((await figuresOf(model, table, 'y')).score).toBe(1)
  expectClose(model.attributes.oobScore, 0.5, 0.07)
})

test.each(['RandomForestClassifier', 'RandomForestRegressor'])(
  '%s trains on 3 rows, and on 1 without a score',
  async (name) => {
    const table = tableFrom({ x: [1, 2, 3], y: [0, 1, 1] })
    const options = { target: 'y', params: { oobScore: true } }
    expect(Number.isFinite((await fit(name, table, options)).attributes.oobScore)).toBe(true)
    const single = await fit(name, table.take([0]), options)
    expect(single.attributes.oobScore).toBeNull()
    expect(codesOf(single)).toContain('no-oob-score')
  },
)

test.each(['RandomForestClassifier', 'ExtraTreesClassifier', 'AdaBoostClassifier'])(
  '%s splits values however close',
  async (name) => {
    for (const pair of [
      [0, 1e-7],
      [0, 5e-324],
      [1, 1 + Number.EPSILON],
      [-1e150, 1e150],
      [3, NaN],
      ['a', null],
    ]) {
      const x = Array.from({ length: 20 }, (_, row) => pair[row % 2])
      const y = x.map((_, row) => row % 2)
      const model = await fit(name, tableFrom({ x, y }), { target: 'y', params: { nEstimators: 5 } })
      expect(plain(await model.predict(tableFrom({ x }))).prediction).toEqual(y)
    }
  },
)

test('settings that need a bootstrap, or more rows than there are, are named', async () => {
  const table = await sample('iris', 'species')
  const { warnings } = await fit('ExtraTreesClassifier', table, {
    params: { nEstimators: 2, oobScore: true },
  })
  expect(warnings).toMatchObject([{ code: 'no-bootstrap', remedy: { params: { bootstrap: true } } }])
  for (const maxSamples of [151, 2.5]) {
    const { message } = await refusal(fit('RandomForestClassifier', table, { params: { maxSamples } }))
    expect(message).toMatch(new RegExp(`maxSamples .* 150 rows .* ${maxSamples}`))
  }
})

test.each(['DecisionTreeClassifier', 'RandomForestClassifier', 'ExtraTreesClassifier', 'AdaBoostClassifier'])(
  '%s takes Titanic as it comes, and warns of "boat"',
  async (name) => {
    const [training, unseen] = await sampleInSevenths('titanic')
    const model = await fit(name, training, { target: 'survived' })
    const leak = model.warnings.find(({ code }) => code === 'target-leak')
    expect(leak.message).toContain('"boat"')
    expect(codesOf(model)).not.toContain('imputed')
    expect(await accuracyOn(model, unseen)).toBeGreaterThan(0.93)
  },
)

async function accuracyOn(model, table) {
  const truth = table.values('survived')
  return mean(plain(await model.predict(table)).prediction.map((label, row) => Number(label === truth[row])))
}
