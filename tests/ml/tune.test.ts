import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { algorithms, tableFrom, tune } from '../../src/index.ts'
import { spaceFor } from '../../src/ml/tuning/tune.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const valuesOf = ({ trials }) => trials.map(({ params, value, steps }) => ({ params, value, steps }))
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length

test("a grid gives GridSearchCV's scores, winner and refitted model", async () => {
  const { errors, alpha, coef } = fixture('tuning').grid
  const { trials, best, model, heldOut, end } = await tune('Ridge', await sample('diabetes', 'progression'), {
    space: { alpha: { type: 'real', low: 0.01, high: 10_000, log: true } },
    sampler: 'grid',
    gridSteps: 7,
    folds: 4,
    shuffle: false,
    scoring: 'mae',
    testSize: 0,
  })
  expectClose(
    trials.toSorted((a, b) => a.params.alpha - b.params.alpha).map(({ value }) => value),
    errors,
    1e-8,
  )
  expect([best.params.alpha, heldOut, end]).toEqual([alpha, undefined, 'exhausted'])
  expectClose(model.attributes.coef, coef, 1e-7)
})

test('on pure noise the search flatters itself, and the held-out rows are at chance', async () => {
  const [found, held] = [[], []]
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed)
    const noise = () => Array.from({ length: 200 }, () => random.normal())
    const table = tableFrom({
      a: noise(),
      b: noise(),
      c: noise(),
      side: noise().map((_, row) => (row % 2 ? 'heads' : 'tails')),
    })
    const { best, heldOut } = await tune('DecisionTreeClassifier', table, {
      target: 'side',
      seed,
      trials: 20,
      folds: 3,
      testSize: 0.5,
    })
    found.push(best.value)
    held.push(heldOut.score)
  }
  // 1,200 tosses of a coin have a standard error of 0.0144.
  expect(Math.abs(mean(held) - 0.5)).toBeLessThan(2.5 * 0.0144)
  expect(mean(found)).toBeGreaterThan(0.5 + 2.5 * 0.0144)
})

test.each([
  ['Ridge', { target: 'amount', features: ['x1', 'x2'], prepare: { scale: 'standard' } }],
  ['KMeans', { features: ['x1', 'x2'], prepare: { scale: 'standard' } }],
])('spoiling the held-out rows changes no trial of %s', async (name, given) => {
  const columns = blobColumns(90, 3)
  const options = { ...given, trials: 12 }
  const clean = await tune(name, tableFrom(columns), options)
  const spoil = (values) =>
    values.map((value, row) => (clean.heldOut.rows.includes(row) ? value * -3 + row : value))
  const spoilt = await tune(
    name,
    tableFrom({ ...columns, x1: spoil(columns.x1), amount: spoil(columns.amount) }),
    options,
  )
  expect(clean.heldOut.rows).toHaveLength(18)
  expect(valuesOf(spoilt)).toEqual(valuesOf(clean))
  expect(spoilt.heldOut.score).not.toBe(clean.heldOut.score)
})

test('the held-out rows are whole groups, the latest rows, or outside given folds', async () => {
  const columns = blobColumns(100, 2)
  const table = tableFrom({
    ...columns,
    person: columns.x1.map((_, row) => `p${row % 10}`),
    day: columns.x1.map((_, row) => 100 - row),
  })
  const heldBy = async (options) => [
    ...(await tune('Ridge', table, { target: 'amount', features: ['x1'], trials: 2, ...options })).heldOut
      .rows,
  ]
  const grouped = await heldBy({ groups: 'person' })
  expect([grouped.length, new Set(grouped.map((row) => row % 10)).size]).toEqual([20, 2])
  expect((await heldBy({ time: 'day' })).toSorted((a, b) => a - b)).toEqual([...Array(20).keys()])
  const rows = [...Array(50).keys()]
  const listed = await heldBy({ folds: [{ train: rows.slice(0, 25), test: rows.slice(25) }] })
  expect([listed.length, Math.max(...listed) < 50]).toEqual([10, true])
})

test.each(['tpe', 'gp'])('%s gives the same trials on one thread and on three', async (sampler) => {
  const table = await sample('wine', 'class')
  const options = {
    sampler,
    trials: 13,
    folds: 3,
    pruner: 'median',
    params: { nEstimators: 8 },
    scoring: 'logLoss',
    seed: 5,
  }
  const [one, three] = [
    await tune('RandomForestClassifier', table, { ...options, threads: 1 }),
    await tune('RandomForestClassifier', table, { ...options, threads: 3 }),
  ]
  expect(valuesOf(three)).toEqual(valuesOf(one))
  expect(three.heldOut).toEqual(one.heldOut)
  expect(one.trials.some(({ status }) => status === 'pruned')).toBe(true)
})

test.each([
  ['KMeans', 'nClusters'],
  ['DBSCAN', 'eps'],
  ['SpectralClustering', 'nClusters'],
])('the silhouette leads %s to four blobs', async (name, searched) => {
  const random = new Random(1)
  const blob = (bit) =>
    Array.from({ length: 160 }, (_, row) => 3 * ((row >> bit) & 1) + 0.2 * random.normal())
  const { model, best, scoring, heldOut } = await tune(name, tableFrom({ x: blob(0), y: blob(1) }))
  expect([scoring, searched in best.params]).toEqual(['silhouette', true])
  expect(new Set(plain(model.output).cluster).size).toBe(4)
  expect(heldOut.score).toBeGreaterThan(0.7)
})

test('failed trials are told of, a stop keeps the finished ones, and nothing but failures is an error', async () => {
  const table = tableFrom(blobColumns(30, 2))
  const sizes = (values) => ({ features: ['x1', 'x2'], space: { nClusters: { type: 'choice', values } } })
  const { warnings, best } = await tune('KMeans', table, sizes([1, 3, 500]))
  expect([best.params, warnings[0].message.slice(0, 21)]).toEqual([{ nClusters: 3 }, '2 of 3 trials failed.'])
  expect((await refusal(tune('KMeans', table, sizes([1])))).message).toContain('at least 2 clusters')
  const controller = new AbortController()
  const stopped = await tune('KMeans', table, {
    signal: controller.signal,
    onTrial: ({ trials }) => trials.length === 2 && controller.abort(),
  })
  expect([stopped.end, stopped.trials.length, stopped.model]).toEqual(['stopped', 2, undefined])
})

test("every proposed space holds only values that its algorithm's schema allows", () => {
  const tunable = algorithms.filter(({ task }) =>
    ['classification', 'regression', 'clustering'].includes(task),
  )
  const without = tunable.filter((declaration) => {
    try {
      return !spaceFor(declaration, {}, 4)
    } catch (error) {
      expect(error.message).toContain('no setting that is usually worth tuning')
      return true
    }
  })
  expect(without.length).toBeLessThan(tunable.length / 5)
  const svc = algorithms.find(({ name }) => name === 'SVC')
  expect(['rbf', 'linear'].map((kernel) => Object.keys(spaceFor(svc, { kernel }, 4)))).toEqual([
    ['C', 'gamma'],
    ['C'],
  ])
})

test.each([
  ['PCA', {}, 'no score to tune by'],
  ['Ridge', { space: { beta: { type: 'real', low: 0, high: 1 } } }, 'no parameter "beta"'],
  ['Ridge', { space: { alpha: { type: 'real', low: -1, high: 1 } } }, 'alpha must be'],
  ['DecisionTreeRegressor', { space: { maxDepth: { type: 'real', low: 1, high: 4 } } }, 'the type "integer"'],
  ['Ridge', { testSize: 0.9 }, 'testSize must be'],
  ['Ridge', { nTrials: 4 }, '"nTrials"'],
  ['Ridge', { scoring: 'accuracy' }, 'not one for regression'],
])('%s with %j is refused', async (name, options, words) => {
  const table = tableFrom(blobColumns(30, 2)).withTarget('amount')
  expect((await refusal(tune(name, table, options))).message).toContain(words)
})
