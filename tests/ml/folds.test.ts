import { describe, expect, it } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { registry } from '../../src/ml/registry.ts'
import { baselineOf, poseProblem } from '../../src/ml/selection/problem.ts'
import { scoreFold } from '../../src/ml/selection/score-fold.ts'
import { fixture, sample } from '../support/data.ts'

const expected = fixture('selection')
const { label, group } = expected.rows
const small = tableFrom({ label, group, x: label.map((_, row) => row) })
const pose = (options, table = small) =>
  poseProblem(registry.DecisionTreeClassifier.declaration, table, { target: 'label', folds: 4, ...options })
const listed = ({ folds }) => folds.map(({ train, test }) => ({ train: [...train], test: [...test] }))

describe('folds', () => {
  it.each(['kfold', 'stratified', 'group', 'time'])("by %s are scikit-learn's", async (method) => {
    expect(listed(await pose({ method, groups: 'group', gap: 2, shuffle: false }))).toEqual(
      expected.folds[method],
    )
  })

  it.each(['kfold', 'stratified', 'group'])(
    'by %s test each row once in every repeat, cut afresh',
    async (method) => {
      const folds = listed(await pose({ method, groups: 'group', repeats: 2 }))
      for (const repeat of [folds.slice(0, 4), folds.slice(4)])
        expect(repeat.flatMap(({ test }) => test).toSorted((a, b) => a - b)).toEqual([...label.keys()])
      expect(folds.slice(0, 4)).not.toEqual(folds.slice(4))
    },
  )

  it('keep a group on one side, and out of the features', async () => {
    const problem = await pose({ groups: 'group', repeats: 3 })
    expect(problem.features).toEqual(['x'])
    for (const { train, test } of listed(problem))
      expect(train.filter((row) => test.some((other) => group[other] === group[row]))).toEqual([])
  })

  it('learn only from strictly earlier rows', async () => {
    for (const { train, test } of listed(await pose({ time: 'group' })))
      expect(Math.max(...train.map((row) => group[row]))).toBeLessThan(
        Math.min(...test.map((row) => group[row])),
      )
  })

  it.each([
    [{ folds: 48 }, '48 folds need as many rows, but there are 47'],
    [{ folds: 1 }, 'folds must be a whole number from 2'],
    [{ method: 'group' }, 'Choose the column'],
    [{ groups: 'label' }, '"label" has 3'],
    [{ method: 'time', gap: 40 }, 'no earlier row'],
    [{ scoring: 'r2' }, 'not one for classification'],
    [{ folds: [{ train: [0, 1], test: [1] }] }, 'both trains and tests on row 1'],
    [{ folds: [{ train: [0], test: [47] }] }, 'rows from 0 to 46'],
  ])('refuse %j', async (options, message) => {
    await expect(pose(options)).rejects.toThrow(message)
  })

  it('say when a step upstream saw every row', async () => {
    const { output } = await fit('StandardScaler', small, { features: ['x'] })
    expect((await pose({})).warnings).toEqual([])
    expect((await pose({}, output)).warnings[0].message).toContain(
      'StandardScaler was fitted before the folds',
    )
  })
})

it.each([
  ['species', 'LinearDiscriminantAnalysis', {}],
  ['sex', 'LinearDiscriminantAnalysis', {}],
  ['body_mass_g', 'Ridge', { alpha: 30 }],
])(
  "every score of %s is scikit-learn's, with preparation refitted in each fold",
  async (target, algorithm, params) => {
    const penguins = await sample('penguins')
    const options = { target, features: ['bill_length_mm', 'bill_depth_mm'], shuffle: false }
    const near = (scores) => scores.map((score) => expect.closeTo(score, Math.abs(score) > 10 ? 2 : 8))
    for (const [scoring, scores] of Object.entries(expected[target].model)) {
      const problem = await poseProblem(registry[algorithm].declaration, penguins, {
        ...options,
        scoring: scoring as 'r2',
      })
      const recipe = { algorithm, params, prepare: { scale: 'standard' as const } }
      const folds = await Promise.all(problem.folds.map((fold) => scoreFold(problem, recipe, fold)))
      expect(
        folds.map(({ score }) => score),
        scoring,
      ).toEqual(near(scores))
      expect((await baselineOf(problem)).scores, scoring).toEqual(near(expected[target].baseline[scoring]))
    }
  },
)
