import { execFileSync } from 'node:child_process'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { Random } from '../../src/core/random.ts'
import {
  compareModels,
  crossValidate,
  findModel,
  learningCurve,
  tableFrom,
  validationCurve,
} from '../../src/index.ts'
import { crew, hire, serveFolds } from '../../src/ml/selection/crew.ts'
import { isWithinNoise } from '../../src/ml/selection/leaderboard.ts'
import { spreadOf } from '../../src/ml/selection/scoring.ts'
import { fixture, sample } from '../support/data.ts'
import { until } from '../support/notebooks.ts'

const expected = fixture('selection')
const penguins = await sample('penguins', 'species')
const wine = await sample('wine')
const near = (rows) => rows.map((scores) => scores.map((score) => expect.closeTo(score, 8)))
const scoresOf = ({ points }, part) => points.map((point) => point[part].scores)
const standard = { scale: 'standard' } as const
const mass = {
  target: 'body_mass_g',
  features: ['bill_length_mm', 'bill_depth_mm'],
  params: { alpha: 30 },
  prepare: standard,
  shuffle: false,
}

describe('crossValidate', () => {
  it("gives scikit-learn's scores, on its own folds or the caller's", async () => {
    const result = await crossValidate('Ridge', penguins, mass)
    expect([result.scores]).toEqual(near([expected.body_mass_g.model.r2]))
    expect(result.warnings.map(({ code }) => code)).toEqual(['missing-target'])
    const again = await crossValidate('Ridge', penguins, { ...mass, folds: result.folds.toReversed() })
    expect(again.scores).toEqual(result.scores.toReversed())
  })

  it('is fooled by rows of one person unless they are grouped', async () => {
    const random = new Random(1)
    const people = Array.from({ length: 60 }, (_, person) => ({
      person,
      x: random.normal(),
      label: random.below(2),
    }))
    const table = tableFrom([...people, ...people, ...people])
    const options = { target: 'label', features: ['x'] }
    expect((await crossValidate('DecisionTreeClassifier', table, options)).mean).toBeGreaterThan(0.95)
    expect(
      (await crossValidate('DecisionTreeClassifier', table, { ...options, groups: 'person' })).mean,
    ).toBeLessThan(0.7)
  })

  it('leaves out a fold that has no score, and says so', async () => {
    const table = tableFrom({ x: [1, 2, 3, 4, 5, 6, 7, 8, 9], label: [0, 0, 0, 0, 0, 0, 0, 1, 1] })
    const { scores, mean, warnings } = await crossValidate('DecisionTreeClassifier', table, {
      target: 'label',
      folds: 3,
      scoring: 'rocAuc',
    })
    expect(scores.filter(Number.isNaN)).toHaveLength(1)
    expect(mean).toBeGreaterThanOrEqual(0.5)
    expect(warnings.map(({ code }) => code)).toContain('unscored-fold')
  })

  it('is cancelled, and passes on what a callback throws', async () => {
    const controller = new AbortController()
    const onProgress = ({ progress }) => progress > 0 && controller.abort()
    await expect(
      crossValidate('Ridge', penguins, { ...mass, signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ code: 'cancelled' })
    function fail({ progress }) {
      if (progress > 0) throw new RangeError('mine')
    }
    await expect(crossValidate('Ridge', penguins, { ...mass, onProgress: fail })).rejects.toThrow(RangeError)
  })
})

describe('a leaderboard', () => {
  it('ranks by the direction of the score, fills in fold by fold, and survives a model that fails', async () => {
    const stump = { algorithm: 'DecisionTreeClassifier', params: { maxDepth: 1 } }
    const counts = []
    const onUpdate = ({ models }) =>
      counts.push(models.flatMap(({ scores }) => scores).filter(Number.isFinite).length)
    const board = await compareModels(['SVC', stump, 'LinearDiscriminantAnalysis'], penguins, {
      scoring: 'logLoss',
      folds: 3,
      onUpdate,
    })
    expect(board.models.map(({ label, status }) => [label, status])).toEqual([
      ['Linear discriminant analysis', 'done'],
      ['Decision tree, maxDepth 1', 'done'],
      ['Support vector machine', 'failed'],
    ])
    expect(board.models[2].error).toContain('needs probabilities')
    expect(board.models[1].isClose).toBe(false)
    expect([...new Set(counts)]).toEqual([0, 1, 2, 3, 4, 5, 6])
    const alone = await crossValidate('LinearDiscriminantAnalysis', penguins, {
      scoring: 'logLoss',
      folds: 3,
    })
    expect(board.best.scores).toEqual(alone.scores)
  })

  it('calls a gap noise up to two corrected standard errors', () => {
    // Gaps of g ± 1 over 4 folds have a variance of 4/3, so the error is √(4/3 × (1/4 + 1/3)) = 0.882.
    const folds = Array.from({ length: 4 }, () => ({ train: new Int32Array(3), test: new Int32Array(1) }))
    const isNoise = (gap) =>
      isWithinNoise(spreadOf([gap + 1, gap - 1, gap + 1, gap - 1]), spreadOf([0, 0, 0, 0]), { folds })
    expect([1.76, 1.77].map(isNoise)).toEqual([true, false])
  })

  it.each([
    [[], {}, 'from 1 to 50 models'],
    [['Ridge', 'SVC'], { target: 'year' }, 'SVC is for classification'],
    [['KMeans'], {}, 'predicts no target'],
    [['Nonsense'], {}, 'no algorithm "Nonsense"'],
    [[{ algorithm: 'SVC', params: { C: -1 } }], {}, 'C must be'],
    [['SVC'], { prepare: {} }, 'each model has its own'],
    [['SVC'], { scoring: 'logLoss' }, 'needs probabilities'],
  ])('refuses %j with %j', async (models, options, message) => {
    await expect(compareModels(models as never, penguins, options as never)).rejects.toThrow(message)
  })
})

describe('findModel', () => {
  it.each(['species', 'body_mass_g'])('tries every family for %s, and fits the best', async (target) => {
    const table = penguins.take(Array.from({ length: 68 }, (_, row) => 5 * row))
    const { models, best, model } = await findModel(table, { target, folds: 2, seconds: 600 })
    expect(models.map(({ status }) => status)).toEqual(Array.from({ length: 14 }, () => 'done'))
    expect(best.mean).toBe(Math.max(...models.map(({ mean }) => mean)))
    expect(models[8].mean).toBeGreaterThan(0.5)
    expect(model).toMatchObject({ algorithm: best.algorithm, params: best.params })
  })

  it('sees one model through and gives up the rest when time is short', async () => {
    const { models } = await findModel(penguins, { seconds: 1e-6 })
    expect(models.map(({ status }) => status)).toEqual([
      'done',
      ...Array.from({ length: 13 }, () => 'out-of-time'),
    ])
  })
})

describe('curves', () => {
  it("of learning are scikit-learn's", async () => {
    const curve = await learningCurve('Ridge', penguins, { ...mass, folds: 6, sizes: [0.1, 0.5, 1] })
    expect(curve.points.map(({ value }) => value)).toEqual(expected.learning.values)
    for (const part of ['train', 'test']) expect(scoresOf(curve, part)).toEqual(near(expected.learning[part]))
  })

  it("of validation are scikit-learn's", async () => {
    const { values } = expected.validation
    const options = { target: wine.columns.at(-1).name, prepare: standard, shuffle: false, values }
    const curve = await validationCurve('KNeighborsClassifier', wine, options)
    expect(curve.param).toBe('nNeighbors')
    for (const part of ['train', 'test'])
      expect(scoresOf(curve, part)).toEqual(near(expected.validation[part]))
  })

  it('refuse a size or a value by name', async () => {
    await expect(learningCurve('Ridge', penguins, { ...mass, sizes: [9999] })).rejects.toThrow(
      'at most 273 rows; got 9999',
    )
    await expect(validationCurve('Ridge', penguins, { ...mass, values: [-1] })).rejects.toThrow(
      'alpha must be',
    )
    await expect(validationCurve('Ridge', penguins, { ...mass, param: 'C' })).rejects.toThrow(
      'no parameter "C"',
    )
  })
})

describe('fold workers', () => {
  afterEach(() => (crew.hiring = undefined))
  const forest = (threads) =>
    crossValidate('RandomForestClassifier', penguins, {
      params: { nEstimators: 5 },
      scoring: 'logLoss',
      threads,
    })

  it('that are lost leave their folds to the others', async () => {
    let lose
    const end = vi.fn()
    function start(port, onFailure) {
      lose = onFailure
      port.addEventListener('message', () => lose())
      void serveFolds(port)
      return end
    }
    crew.hiring = { start, cores: 2 }
    hire(1)
    await until(() => [...crew.hands][0].isFree)
    expect((await forest(2)).scores).toEqual((await forest(1)).scores)
    expect(end).toHaveBeenCalledOnce()
  })

  it('of the built package give the same bits as one thread, and let Node end', async () => {
    const built = (path) => JSON.stringify(new URL(`../../dist/lib/${path}.js`, import.meta.url))
    const script = `
      import { readFileSync } from 'node:fs'
      import { crossValidate, readTable } from ${built('index')}
      import { crew, Hand, hire } from ${built('ml/selection/crew')}
      hire(2)
      while ([...crew.hands].some((hand) => !hand.isFree)) await new Promise((resolve) => setTimeout(resolve, 10))
      let sent = 0
      const { score } = Hand.prototype
      Hand.prototype.score = function (...work) { return score.apply(this, work).then((reply) => (sent += Boolean(reply), reply)) }
      const table = await readTable(readFileSync('public/samples/penguins.csv'))
      const options = { target: 'species', params: { nEstimators: 5 }, scoring: 'logLoss', threads: 3 }
      const { scores } = await crossValidate('RandomForestClassifier', table, options)
      process.on('beforeExit', () => console.log(JSON.stringify({ scores, sent, idle: crew.hands.size })))`
    const { scores, sent, idle } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
    )
    expect(sent).toBeGreaterThanOrEqual(2)
    expect(idle).toBe(2)
    expect(scores).toEqual((await forest(1)).scores)
  })
})
