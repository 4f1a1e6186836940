import { describe, expect, test } from 'vitest'
import {
  fit,
  partialDependence,
  permutationImportance,
  rowContributions,
  scoresByGroup,
  tableFrom,
  worstRows,
} from '../../src/index.ts'
import { importancesUnder } from '../../src/ml/explain/importance.ts'
import { isMissingAt } from '../../src/table/column.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('explaining')
const penguins = await sample('penguins')
const whole = [...Array(penguins.rowCount).keys()].filter(
  (row) => !penguins.data.some((column) => isMissingAt(column, row)),
)
const [train, held] = [false, true].map((isHeld) =>
  penguins.take(whole.filter((_, at) => (at % 7 === 0) === isHeld)),
)
const features = ['island', 'bill_length_mm', 'bill_depth_mm', 'sex']
const fitted = (name, target, polynomial = 1) =>
  fit(name, train, {
    target,
    features,
    prepare: { polynomial, scale: 'standard', encode: 'onehot', drop: 'first' },
  })
const ridge = await fitted('Ridge', 'body_mass_g')
const byColumn = ({ columns }) => features.map((name) => columns.find(({ column }) => column === name))

describe.each([
  ['LinearDiscriminantAnalysis', 'species', 'Gentoo'],
  ['Ridge', 'body_mass_g', undefined],
  ['LinearRegression', 'body_mass_g', undefined, 3],
])('%s, beside scikit-learn', async (name, target, label, polynomial) => {
  const model = await fitted(name, target, polynomial)
  const theirs = expected[name]

  test('loses the same to the same shuffles', async () => {
    const orders = () => expected.orders.map((order) => Int32Array.from(order))
    for (const [scoring, losses] of Object.entries(theirs.losses)) {
      const ours = byColumn(await importancesUnder(model, held, scoring, orders))
      expectClose(
        ours.map((one) => one.losses),
        features.map((column) => losses[column]),
        1e-7,
      )
    }
  })

  test('loses the same to its own shuffles, within four standard errors', async () => {
    const found = await permutationImportance(model, held, { repeats: 60 })
    for (const { column, mean } of found.columns) {
      const many = theirs.many[column]
      expect(Math.abs(mean - many.mean)).toBeLessThanOrEqual(4 * many.std * Math.sqrt(1 / 60 + 1 / 400))
    }
    const means = found.columns.map(({ mean }) => mean)
    expect(means).toEqual(means.toSorted((a, b) => b - a))
  })

  test('has the same grid, average and individual curves', async () => {
    for (const column of ['bill_length_mm', 'island']) {
      const { values, average, individual } = await partialDependence(model, held, {
        column,
        gridResolution: 6,
        class: label,
      })
      const wanted = theirs.dependence[column]
      if (column === 'island') expect(values).toEqual(wanted.values)
      else expectClose(values, wanted.values, 1e-10)
      expectClose([average, individual.slice(0, 3)], [wanted.average, wanted.individual], 1e-7)
    }
  })

  test('has the same worst rows, and scores by a column that it does not read', async () => {
    const worst = await worstRows(model, held, { count: 5 })
    expect(worst.map(({ row }) => row)).toEqual(theirs.worst.rows)
    expectClose(
      worst.map(({ error }) => error),
      theirs.worst.errors,
      1e-7,
    )
    const { groups } = await scoresByGroup(model, held, { by: 'year' })
    expectClose(
      groups.map(({ group, rows, score }) => [group, rows, score]),
      theirs.byYear,
      1e-7,
    )
  })
})

test('a seed fixes the shuffles on any number of threads', async () => {
  const once = (options) => permutationImportance(ridge, held, options)
  expect(await once({ seed: 3, threads: 1 })).toEqual(await once({ seed: 3, threads: 3 }))
  expect(await once({ seed: 3 })).not.toEqual(await once({ seed: 4 }))
})

test('rows without a target keep the others their numbers, and those without a group make one', async () => {
  const model = await fit('LinearRegression', tableFrom({ x: [0, 1, 2], y: [0, 1, 2] }), { target: 'y' })
  const rows = tableFrom({ x: [0, 1, 2, 3], y: [null, 2, 7, 3], kind: ['a', 'a', null, 'a'] })
  expect((await worstRows(model, rows)).map(({ row }) => row)).toEqual([2, 1, 3])
  expect((await scoresByGroup(model, rows, { by: 'kind' })).groups).toEqual([
    { group: 'a', rows: 2, score: expect.closeTo(0.5) },
    { group: null, rows: 1, score: expect.closeTo(5) },
  ])
})

test('a classifier without probabilities is explained by its decision values', async () => {
  const model = await fitted('SVC', 'species')
  expect((await partialDependence(model, held, { column: 'sex' })).scale).toBe('decision')
  const stranger = tableFrom({ ...plain(held.take([0, 1])), species: ['Adelie', 'Emperor'] })
  expect((await worstRows(model, stranger))[0]).toMatchObject({ row: 1, actual: 'Emperor' })
})

const withColumn = (name, value) => tableFrom({ ...plain(held), [name]: Array(held.rowCount).fill(value) })

test.each([
  [/Expected a model/, () => worstRows('Ridge', held)],
  [/Expected a table/, () => permutationImportance(ridge, [])],
  [/KMeans predicts no target/, async () => worstRows(await fit('KMeans', train), held)],
  [/no rows/, () => rowContributions(ridge, held.take([]))],
  [/no parameter "nRepeats"/, () => permutationImportance(ridge, held, { nRepeats: 3 })],
  [/repeats must be/, () => permutationImportance(ridge, held, { repeats: 0 })],
  [/"r2" needs two rows/, () => permutationImportance(ridge, held.take([0]))],
  [/not one for regression/, () => scoresByGroup(ridge, held, { by: 'sex', scoring: 'f1' })],
  [/no column "colour"/, () => scoresByGroup(ridge, held, { by: 'colour' })],
  [/does not read a column "year"/, () => partialDependence(ridge, held, { column: 'year' })],
  [/settings must be an object/, () => partialDependence(ridge, held)],
  [
    /"sex" is missing in every row/,
    () => partialDependence(ridge, withColumn('sex', null), { column: 'sex' }),
  ],
  [/no class "big"/, () => rowContributions(ridge, held, { class: 'big' })],
  [/No row has a value of "body_mass_g"/, () => worstRows(ridge, withColumn('body_mass_g', null))],
  [/predicts numbers/, () => scoresByGroup(ridge, withColumn('body_mass_g', 'heavy'), { by: 'sex' })],
  [/needs "island"/, () => rowContributions(ridge, tableFrom({ x: [1] }))],
  [/cancelled/, () => permutationImportance(ridge, held, { signal: AbortSignal.abort() })],
])('refuses with %s', async (message, work) => {
  expect((await refusal(work())).message).toMatch(message)
})
