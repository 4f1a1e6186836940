import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { runTraining } from '../../src/ml/training.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'

const expected = fixture('trees')
const classify = (columns, params = {}) =>
  fit('DecisionTreeClassifier', tableFrom(columns), { target: 'y', params })
const regress = (columns, params = {}) =>
  fit('DecisionTreeRegressor', tableFrom(columns), { target: 'y', params })
const predictions = async (model, table) => plain(await model.predict(table)).prediction

function nodeAt({ childrenLeft, childrenRight }, path) {
  return path.split('').reduce((node, turn) => (turn === 'L' ? childrenLeft : childrenRight)[node], 0)
}

test.each(expected.cases)("$sample with $params gives scikit-learn's tree", async (wanted) => {
  const table = await sample(wanted.sample, wanted.target)
  const name = wanted.sample === 'diabetes' ? 'DecisionTreeRegressor' : 'DecisionTreeClassifier'
  const model = await fit(name, table, { params: wanted.params })
  const { tree, featureImportances, depth, nLeaves } = model.attributes
  for (const [path, { rows, impurity, value, feature, threshold }] of Object.entries(wanted.nodes)) {
    const node = nodeAt(tree, path)
    expectClose(
      [tree.nNodeSamples[node], tree.impurity[node], tree.value[node]],
      [rows, impurity, value],
      1e-9,
    )
    if (feature === undefined) continue
    expect(tree.feature[node], path).toBe(feature)
    // scikit-learn rounds the values to float32.
    expectClose(tree.threshold[node], threshold, 1e-6)
  }
  if (!wanted.untied) return
  expectClose(
    [featureImportances, depth, nLeaves],
    [wanted.untied.featureImportances, wanted.untied.depth, wanted.untied.nLeaves],
    1e-9,
  )
  const predicted = (await predictions(model, table)).filter((_, row) => row % 20 === 0)
  if (name === 'DecisionTreeRegressor') expectClose(predicted, wanted.untied.everyTwentieth, 1e-9)
  else expect(predicted).toEqual(wanted.untied.everyTwentieth)
})

test.each(expected.drawn)("maxFeatures $maxFeatures scores as scikit-learn's does", async (wanted) => {
  const table = await sample('digits', 'digit')
  const rows = Array.from({ length: table.rowCount }, (_, row) => row)
  const [even, odd] = [0, 1].map((parity) => table.take(rows.filter((row) => row % 2 === parity)))
  const [params, truth, seeds] = [{ maxFeatures: wanted.maxFeatures }, odd.values('digit'), 60]
  let right = 0
  for (let seed = 0; seed < seeds; seed++) {
    const model = await fit('DecisionTreeClassifier', even, { params, seed })
    right += (await predictions(model, odd)).filter((digit, row) => digit === truth[row]).length
  }
  expectClose(right / seeds / odd.rowCount, wanted.accuracy, 0.012)
})

test('maxFeatures draws on past constant features', async () => {
  const columns = { a: [1, 1, 1, 1], b: [1, 1, 1, 1], c: [1, 2, 3, 4], d: [1, 1, 1, 1], y: [0, 1, 0, 1] }
  expect((await classify(columns, { maxFeatures: 1 })).attributes.nLeaves).toBe(4)
})

test('the full iris tree has 9 leaves, depth 5 and every row right', async () => {
  const table = await sample('iris', 'species')
  const model = await fit('DecisionTreeClassifier', table)
  const { nLeaves, depth, tree, featureNames } = model.attributes
  const question = (node) => [featureNames[tree.feature[node]], tree.threshold[node]]
  expect([nLeaves, depth]).toEqual([9, 5])
  expect([question(0), question(2)]).toEqual([
    ['petal_length', 2.45],
    ['petal_width', 1.75],
  ])
  expect(await predictions(model, table)).toEqual(plain(table).species)
})

test.each([
  ['student', 'nnnnyyynyyynyn', 0.152],
  ['credit', 'fefffeefffeefe', 0.048],
])('"buys computer" has 0.940 bits, of which %s gains its share', async (_, answers, gain) => {
  const columns = { x: answers.split(''), y: 'nnyyynynyyyyyn'.split('') }
  const { impurity, nNodeSamples } = (await classify(columns, { criterion: 'entropy' })).attributes.tree
  expect(impurity[0]).toBeCloseTo(0.94, 3)
  expect(impurity[0] - (impurity[1] * nNodeSamples[1] + impurity[2] * nNodeSamples[2]) / 14).toBeCloseTo(
    gain,
    3,
  )
})

test.each([
  [classify, 'gini'],
  [classify, 'entropy'],
  [regress, 'squared_error'],
])('XOR is learnt through a split that gains nothing (%#)', async (learn, criterion) => {
  const columns = { a: [0, 0, 1, 1], b: [0, 1, 0, 1], y: [0, 1, 1, 0] }
  const model = await learn(columns, { criterion })
  expect(model.attributes).toMatchObject({ depth: 2, featureImportances: [0, 1] })
  expect(await predictions(model, tableFrom(columns))).toEqual(columns.y)
})

test.each([
  [0, 1e-7],
  [0, 5e-324],
  [-5e-324, 0],
  [1 + Number.EPSILON, 1 + 2 * Number.EPSILON],
  [-1e150, 1e150],
])('%d and %d are split', async (...x) => {
  const model = await classify({ x, y: ['low', 'high'] })
  expect(await predictions(model, tableFrom({ x }))).toEqual(['low', 'high'])
})

test('0 and −0 are one value, and a tied leaf predicts its first class', async () => {
  const model = await classify({ x: [0, -0], y: ['b', 'a'] })
  expect(model.attributes).toMatchObject({ nLeaves: 1, depth: 0, featureImportances: [0] })
  expect(await predictions(model, tableFrom({ x: [0] }))).toEqual(['a'])
})

test.each([
  [1e-200, 0],
  [1e140, 0],
  [1, 1e15],
])('amounts in units of %d from %d give the same splits', async (unit, offset) => {
  const { x1, x2, amount } = blobColumns(200, 3)
  const y = amount.map((value) => Math.round(1000 * value))
  const params = { minSamplesLeaf: 5 }
  const moved = await regress({ x1, x2, y: y.map((value) => value * unit + offset) }, params)
  expect(moved.data.state.threshold).toEqual((await regress({ x1, x2, y }, params)).data.state.threshold)
})

test('a gain of exactly minImpurityDecrease is enough, and a price of exactly the gain prunes', async () => {
  const columns = { x: [1, 2, 3, 4], y: [0, 0, 1, 1] }
  const leaves = async (params) => (await classify(columns, params)).attributes.nLeaves
  expect([await leaves({ minImpurityDecrease: 0.5 }), await leaves({ minImpurityDecrease: 0.501 })]).toEqual([
    2, 1,
  ])
  expect([await leaves({ ccpAlpha: 0.499 }), await leaves({ ccpAlpha: 0.5 })]).toEqual([2, 1])
})

test('a tree thousands of levels deep is grown, pruned and used', async () => {
  const x = Array.from({ length: 9001 }, (_, row) => row)
  const y = x.map((row) => row % 2)
  const model = await classify({ x, y }, { ccpAlpha: 1e-9 })
  expect(model.attributes.depth).toBe(9000)
  expect(await predictions(model, tableFrom({ x }))).toEqual(y)
})

test.each([null, 100])(
  'with maxLeafNodes %s it grows split by split, keeping its numbering',
  async (maxLeafNodes) => {
    const table = await sample('digits', 'digit')
    const [labels, trees] = [[], []]
    for await (const { label, capture } of runTraining('DecisionTreeClassifier', table, {
      params: { maxLeafNodes },
    })) {
      labels.push(label)
      trees.push((await capture()).data.state)
    }
    const last = trees.at(-1)
    expect(labels.slice(0, 4)).toEqual(['root', 'split 1', 'split 2', 'split 3'])
    trees.slice(0, 64).forEach(({ rows, left }, splits) => {
      expect(rows).toEqual(last.rows.slice(0, 2 * splits + 1))
      expect(left).toEqual(last.left.slice(0, rows.length).map((child) => (child < rows.length ? child : -1)))
    })
    const children = last.left.filter((child) => child >= 0)
    const isBreadthFirst = children.every((child, index) => child === 2 * index + 1)
    expect(isBreadthFirst).toBe(maxLeafNodes === null)
  },
)
