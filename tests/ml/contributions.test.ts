import { describe, expect, test } from 'vitest'
import {
  algorithms,
  fit,
  partialDependence,
  permutationImportance,
  rowContributions,
  tableFrom,
} from '../../src/index.ts'
import { gaussLegendre } from '../../src/ml/explain/quadrature.ts'
import { featuresOf } from '../../src/ml/prepare/preparation.ts'
import { treeArrays } from '../../src/ml/trees/tree.ts'
import { expectClose } from '../support/close.ts'
import { plain, sample, withUnevenWeights } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const penguins = withUnevenWeights(await sample('penguins'))
const features = ['island', 'bill_length_mm', 'bill_depth_mm', 'flipper_length_mm', 'year']
const known = plain(penguins.take([0, 3, 8, 100, 170, 271, 300, 343]))
// With missing numbers, a missing category and one that training never saw.
const rows = tableFrom({ ...known, island: known.island.with(2, null).with(4, 'Atlantis') })
const numbers = (table, name) => Array.from(table.values(name))

/** What a tree answers knowing only some columns of a row, read from its public arrays. */
function worth(tree, names, row, isKnown, item, node = 0) {
  const [left, right] = [tree.childrenLeft[node], tree.childrenRight[node]]
  if (left < 0) return tree.value[node][0][item]
  const below = (child) => worth(tree, names, row, isKnown, item, child)
  const [column, level] = names[tree.feature[node]].split('=')
  const weight = tree.weightedNNodeSamples
  if (!isKnown(column)) return (weight[left] * below(left) + weight[right] * below(right)) / weight[node]
  const given = rows.values(column)[row]
  // Before 0/1 columns are made, a missing island becomes the commonest.
  const value = level === undefined ? given : Number((given ?? 'Biscoe') === level)
  if (value === null || value === 'Atlantis' || Number.isNaN(value))
    return below(tree.missingGoToLeft[node] ? left : right)
  return below((tree.leftCategories[node]?.includes(value) ?? value <= tree.threshold[node]) ? left : right)
}

const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1))

/** By the definition, over every subset of the columns. */
function shapley(worthOf) {
  const count = features.length
  const worths = Array.from({ length: 2 ** count }, (_, set) =>
    worthOf((column) => (set >> features.indexOf(column)) & 1),
  )
  return features.map((_, player) =>
    worths.reduce((sum, without, set) => {
      if ((set >> player) & 1) return sum
      const size = set.toString(2).replaceAll('0', '').length
      return (
        sum +
        ((worths[set | (1 << player)] - without) * factorial(size) * factorial(count - size - 1)) /
          factorial(count)
      )
    }, 0),
  )
}

describe('equal brute-force Shapley values', () => {
  test.each([
    ['a stump', 'DecisionTreeClassifier', { target: 'species', params: { maxDepth: 1 } }],
    ['a tree with category splits', 'DecisionTreeClassifier', { target: 'species' }],
    ['a tree on 0/1 columns', 'DecisionTreeClassifier', { target: 'species', prepare: { encode: 'onehot' } }],
    ['a deep tree on weighted rows', 'DecisionTreeRegressor', { target: 'body_mass_g', weight: 'w' }],
    ['a pruned tree', 'DecisionTreeRegressor', { target: 'body_mass_g', params: { ccpAlpha: 1500 } }],
    ['a forest', 'RandomForestRegressor', { target: 'body_mass_g', params: { nEstimators: 3, maxDepth: 6 } }],
    ['extra trees', 'ExtraTreesClassifier', { target: 'species', params: { nEstimators: 3 } }],
  ])('for %s', async (_, name, options) => {
    const model = await fit(name, penguins, { features, ...options })
    const { tree: only, estimators, featureNames, classes } = model.attributes
    const trees = only ? [only] : estimators.map((one) => one.tree ?? one)
    const { terms, base } = await rowContributions(model, rows, { class: classes?.[1] })
    for (let row = 0; row < rows.rowCount; row++) {
      const worthOf = (isKnown) =>
        trees.reduce(
          (sum, tree) => sum + worth(tree, featureNames, row, isKnown, classes ? 1 : 0) / trees.length,
          0,
        )
      expectClose(
        [base, features.map((column) => terms.values(column)[row])],
        [worthOf(() => false), shapley(worthOf)],
        1e-10,
      )
    }
  })

  test('for boosted trees', async () => {
    const model = await fit('HistGradientBoostingRegressor', penguins, {
      target: 'body_mass_g',
      features,
      params: { maxIter: 4 },
    })
    const { state, preparation } = model.data
    const trees = state.trees.map((tree) => treeArrays(tree, featuresOf(preparation)))
    const { terms } = await rowContributions(model, rows)
    for (let row = 0; row < rows.rowCount; row++) {
      const worthOf = (isKnown) =>
        trees.reduce((sum, tree) => sum + worth(tree, features, row, isKnown, 0), 0)
      expectClose(
        features.map((column) => terms.values(column)[row]),
        shapley(worthOf),
        1e-10,
      )
    }
  })

  test('for AND, worked on paper', async () => {
    const table = tableFrom({ a: [0, 0, 1, 1], b: [0, 1, 0, 1], y: [0, 0, 0, 80] })
    const { base, terms } = await rowContributions(
      await fit('DecisionTreeRegressor', table, { target: 'y' }),
      table,
    )
    expectClose(
      [base, numbers(terms, 'a'), numbers(terms, 'b')],
      [20, [-10, -30, 10, 30], [-10, 10, -30, 30]],
      1e-12,
    )
  })
})

/** The model's own answer, and the contributions' sums put on the same scale. */
async function bothWays(model, table) {
  const { classes = [undefined] } = model.attributes
  const all = await Promise.all(classes.map((label) => rowContributions(model, table, { class: label })))
  const sums = all.map(({ base, terms, outputs }) => {
    const own = Array.from(outputs, (_, row) =>
      terms.columns.reduce((sum, { name }) => sum + terms.values(name)[row], base),
    )
    expectClose(outputs, own, 1e-12)
    return own
  })
  const { scale } = all[0]
  // A Bayesian model's probabilities also heed its doubt.
  const isRaw = scale === 'decision' || model.algorithm === 'BayesianLogisticRegression'
  const answer = await (isRaw ? model.decisionFunction(table) : model.predict(table))
  const theirs = classes.map((label) =>
    numbers(answer, label === undefined ? 'prediction' : `${isRaw ? 'score' : 'probability'}:${label}`),
  )
  const links = {
    log: (sum) => Math.exp(sum),
    'log-odds': (sum) => 1 / (1 + Math.exp(-sum)),
    score: (sum, row) => 1 / sums.reduce((odds, other) => odds + Math.exp(other[row] - sum), 0),
  }
  return [sums.map((own) => (isRaw || !links[scale] ? own : own.map(links[scale]))), theirs]
}

const SUMS = /Tree|Forest|Boost|Linear|Logistic|Ridge|Lasso|ElasticNet|Poisson|Binomial|PLS|SGD|^SV[CR]$/
const additive = algorithms.filter(
  ({ name, task }) => SUMS.test(name) && ['classification', 'regression'].includes(task),
)
const QUICK = { nEstimators: 5, kernel: 'linear', multiClass: 'ovr' }

describe('sum to the prediction', () => {
  test.each(additive.map((declaration) => [declaration.name, declaration]))(
    'of %s',
    async (name, { task, params: schema }) => {
      const params = Object.fromEntries(Object.entries(QUICK).filter(([key]) => key in schema))
      if (name.startsWith('Hist')) params.maxIter = 8
      for (const target of task === 'regression' ? ['body_mass_g'] : ['sex', 'species']) {
        const model = await fit(name, penguins, {
          target,
          features,
          params,
          prepare: { scale: 'standard', addIndicator: true },
        })
        // Support vector machines predict in float32.
        expectClose(...(await bothWays(model, rows)), name.includes('SV') ? 1e-5 : 1e-10)
        expect((await rowContributions(model, rows)).terms.columns.map((column) => column.name)).toEqual(
          features,
        )
      }
    },
  )

  test.each([
    ['HistGradientBoostingRegressor', { params: { loss: 'poisson', maxIter: 8 } }, features],
    ['Ridge', { params: { fitIntercept: false } }, features],
    [
      'Ridge',
      { features: ['year', 'island', 'bill_depth_mm'], prepare: { polynomial: 2, scale: 'standard' } },
      ['year', 'bill_depth_mm', 'year × bill_depth_mm', 'island'],
    ],
    [
      'DecisionTreeRegressor',
      { features: ['island', 'year', 'bill_depth_mm'], prepare: { whiten: 'zca' } },
      ['island', 'prepared year', 'prepared bill_depth_mm'],
    ],
  ])('of %s with %j', async (name, options, names) => {
    const model = await fit(name, penguins, { target: 'body_mass_g', features, ...options })
    expectClose(...(await bothWays(model, rows)), 1e-10)
    expect((await rowContributions(model, rows)).terms.columns.map((column) => column.name)).toEqual(names)
  })

  test('of a tree that is 150 different columns deep', async () => {
    const places = [...Array(151).keys()]
    const columns = places.slice(1).map((own) => [`x${own}`, places.map((row) => Number(row === own))])
    const table = tableFrom({ ...Object.fromEntries(columns), y: places.map((row) => Math.sin(row)) })
    const model = await fit('DecisionTreeRegressor', table, { target: 'y' })
    expect(model.attributes.depth).toBe(150)
    expectClose(...(await bothWays(model, table.take([0, 1, 75, 150]))), 1e-10)
  })
})

test.each(['LinearRegression', 'SVR'])(
  "%s's terms are a coefficient times the distance from the training mean",
  async (name) => {
    const table = tableFrom({ x: [0, 1, 2, 5], kind: ['a', 'b', 'b', 'b'], y: [1, 7, 9, 15] })
    const params = name === 'SVR' ? { kernel: 'linear', C: 1000, epsilon: 0, tol: 1e-6 } : {}
    const { base, terms } = await rowContributions(await fit(name, table, { target: 'y', params }), table)
    expectClose([base, numbers(terms, 'x'), numbers(terms, 'kind')], [8, [-4, -2, 0, 6], [-3, 1, 1, 1]], 1e-4)
  },
)

test.each([
  ['KNeighborsClassifier', {}, /KNeighborsClassifier has no exact contributions/],
  ['SVC', {}, /kernel is not linear/],
  ['SVC', { kernel: 'linear' }, /votes between pairs/],
])('%s with %j says why it has none', async (name, params, message) => {
  const model = await fit(name, penguins, {
    target: 'species',
    features,
    params,
    prepare: { scale: 'standard' },
  })
  expect(await refusal(rowContributions(model, rows))).toMatchObject({
    code: 'unsupported',
    message: expect.stringMatching(message),
  })
})

test.each([1, 2, 7, 200])('%i points integrate the highest power that they should', (count) => {
  const { points, weights } = gaussLegendre(count)
  expectClose(
    points.reduce((sum, point, at) => sum + 2 * count * weights[at] * point ** (2 * count - 1), 0),
    1,
    1e-11,
  )
})

describe('a text column', async () => {
  const reviews = (await sample('food-reviews')).take([...Array(200).keys()])
  const typed = tableFrom({ review: ['great great taste', 'not good, not great', '', 'zzyzx'] })

  test.each([
    ['LogisticRegression', {}],
    ['LinearSVC', {}],
    ['RandomForestClassifier', { nEstimators: 3 }],
  ])('is explained by %s, whole or word by word', async (name, params) => {
    const model = await fit(name, reviews, { target: 'score', features: ['review'], params })
    expectClose(...(await bothWays(model, typed)), 1e-6)
    const whole = await rowContributions(model, typed)
    expect(whole.terms.columns.map((column) => column.name)).toEqual(['review'])
    const [one, all] = await Promise.all([1, 10].map((words) => rowContributions(model, typed, { words })))
    expect(one.terms.columns.map((column) => column.name)).toEqual(['review: other words', '“great”'])
    expect(all.terms.columns).toHaveLength(5)
    expectClose([one.outputs, all.outputs], [whole.outputs, whole.outputs], 1e-12)
    expectClose(numbers(one.terms, '“great”'), numbers(all.terms, '“great”'), 1e-12)
  })

  test('can be shuffled, but has no curve', async () => {
    const model = await fit('LogisticRegression', reviews, { target: 'score', features: ['review'] })
    const { columns } = await permutationImportance(model, reviews, { scoring: 'rocAuc', repeats: 2 })
    expect(columns).toMatchObject([{ column: 'review', mean: expect.toSatisfy((mean) => mean > 0.3) }])
    expect((await refusal(partialDependence(model, reviews, { column: 'review' }))).message).toMatch(
      /"review" holds free text/,
    )
  })
})
