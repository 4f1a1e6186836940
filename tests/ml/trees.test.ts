import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { runTraining } from '../../src/ml/training.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample, withUnevenWeights } from '../support/data.ts'

const expected = fixture('trees')
const classify = (columns, params = {}) =>
  fit('DecisionTreeClassifier', tableFrom(columns), { target: 'y', params })
const regress = (columns, params = {}) =>
  fit('DecisionTreeRegressor', tableFrom(columns), { target: 'y', params })
const predictions = async (model, table) => plain(await model.predict(table)).prediction

function nodeAt({ childrenLeft, childrenRight }, path) {
  return path.split('').reduce((node, turn) => (turn === 'L' ? childrenLeft : childrenRight)[node], 0)
}

async function fitCase({ sample: name, target, features, params, isWeighted }) {
  const table = isWeighted ? withUnevenWeights(await sample(name)) : await sample(name)
  const algorithm = name === 'diabetes' ? 'DecisionTreeRegressor' : 'DecisionTreeClassifier'
  const options = { target, params, features: features ?? undefined, weight: isWeighted ? 'w' : undefined }
  return { table, model: await fit(algorithm, table, options) }
}

test.each(expected.cases)("$sample with $params gives scikit-learn's tree", async (wanted) => {
  const { table, model } = await fitCase(wanted)
  const { tree, featureImportances, depth, nLeaves } = model.attributes
  for (const [path, { rows, weight, impurity, value, feature, threshold, missingGoToLeft }] of Object.entries(
    wanted.nodes,
  )) {
    const node = nodeAt(tree, path)
    expectClose(
      [tree.nNodeSamples[node], tree.weightedNNodeSamples[node], tree.impurity[node], tree.value[node]],
      [rows, weight, impurity, value],
      1e-9,
    )
    if (feature === undefined) continue
    expect(tree.feature[node], path).toBe(feature)
    // scikit-learn rounds the values to float32.
    expectClose(Math.min(tree.threshold[node], 1e300), threshold, 1e-6)
    if (feature >= 0) expect(tree.missingGoToLeft[node], path).toBe(missingGoToLeft)
  }
  if (!wanted.untied) return
  expectClose(
    [featureImportances, depth, nLeaves],
    [wanted.untied.featureImportances, wanted.untied.depth, wanted.untied.nLeaves],
    1e-9,
  )
  const predicted = (await predictions(model, table)).filter((_, row) => row % 20 === 0)
  if (wanted.sample === 'diabetes') expectClose(predicted, wanted.untied.everyTwentieth, 1e-9)
  else expect(predicted).toEqual(wanted.untied.everyTwentieth)
})

test.each(expected.paths)("$sample has scikit-learn's pruning path, pruned or not", async (wanted) => {
  for (const ccpAlpha of [0, wanted.ccpAlphas[5]]) {
    const { model } = await fitCase({ ...wanted, params: { ...wanted.params, ccpAlpha } })
    const { ccpAlphas, impurities, nLeaves } = model.attributes.pruningPath
    expectClose([ccpAlphas, impurities, nLeaves], [wanted.ccpAlphas, wanted.impurities, wanted.nLeaves], 1e-9)
  }
})

test('each price on the path of a full tree, with its many ties, prunes to the leaves that the path says', async () => {
  const table = await sample('iris', 'sepal_width')
  const pruned = async (ccpAlpha) =>
    (await fit('DecisionTreeRegressor', table, { params: { ccpAlpha } })).attributes
  const { ccpAlphas, nLeaves } = (await pruned(0)).pruningPath
  expect(nLeaves.at(-1)).toBe(1)
  for (const [step, price] of ccpAlphas.entries())
    expect((await pruned(price)).nLeaves, `step ${step}`).toBe(nLeaves[step])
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

test('a category is split as a set, and one that a node never saw goes with the most rows', async () => {
  const columns = { x: 'aabbccdde'.split(''), y: [0, 0, 1, 1, 0, 0, 1, 1, 0] }
  for (const model of [await classify(columns), await regress(columns)]) {
    const { tree, featureNames, nLeaves } = model.attributes
    expect([featureNames, nLeaves, tree.leftCategories]).toEqual([['x'], 2, [['a', 'c', 'e'], null, null]])
    expect(await predictions(model, tableFrom({ x: ['b', 'e', 'z', null] }))).toEqual([1, 0, 0, 0])
  }
})

test.each([2, 5, 40])(
  '256 categories that each hold one of %d classes need one leaf a class',
  async (classes) => {
    const codes = Array.from({ length: 2560 }, (_, row) => row % 256)
    const columns = { x: codes.map((code) => `c${code}`), y: codes.map((code) => (7 * code) % classes) }
    const table = tableFrom(columns)
    const model = await fit('DecisionTreeClassifier', table, { target: 'y' })
    expect(model.attributes.nLeaves).toBe(classes)
    expect(await predictions(model, table)).toEqual(columns.y)
  },
)

test.each([
  [[1, 2, 3, 4, NaN, NaN], [0, 0, 1, 1, 0, 0], 2.5],
  [[1, 2, 3, 4, NaN, NaN], [0, 0, 1, 1, 1, 1], 2.5],
  [[5, 5, 5, 5, NaN, NaN], [0, 0, 0, 0, 1, 1], Infinity],
  [['a', 'a', 'b', 'b', null, null], [0, 0, 1, 1, 0, 0], -2],
  [['a', 'a', 'a', 'a', null, null], [0, 0, 0, 0, 1, 1], -2],
])('the gaps in %j take the side that suits %j', async (x, y, threshold) => {
  const model = await classify({ x, y })
  expect(model.attributes.tree.threshold).toEqual([threshold, -2, -2])
  expect(await predictions(model, tableFrom({ x }))).toEqual(y)
})

test('asked to, a tree still encodes and fills', async () => {
  const table = tableFrom({ x: ['a', 'b', 'c'], z: [1, NaN, 3], y: [0, 1, 0] })
  const model = await fit('DecisionTreeClassifier', table, {
    target: 'y',
    prepare: { encode: 'onehot', impute: 'mean' },
  })
  expect(model.attributes.featureNames).toEqual(['x=a', 'x=b', 'x=c', 'z'])
  expect(model.warnings).toMatchObject([{ code: 'imputed' }])
})

test.each([1, 2 ** -300, 2 ** 300])('whole weights in units of %d act as repeated rows', async (unit) => {
  const table = await sample('penguins')
  const counts = Array.from({ length: table.rowCount }, (_, row) => row % 4)
  const weighed = tableFrom({ ...plain(table), w: counts.map((count) => count * unit) })
  const repeated = table.take(counts.flatMap((count, row) => Array(count).fill(row)))
  for (const [name, target] of [
    ['DecisionTreeClassifier', 'sex'],
    ['DecisionTreeRegressor', 'body_mass_g'],
  ]) {
    const { tree } = (await fit(name, weighed, { target, weight: 'w' })).attributes
    const { tree: wanted } = (await fit(name, repeated, { target })).attributes
    expect([tree.feature, tree.threshold]).toEqual([wanted.feature, wanted.threshold])
    expectClose(
      [tree.value, tree.weightedNNodeSamples.map((weight) => weight / unit)],
      [wanted.value, wanted.nNodeSamples],
      1e-12,
    )
  }
})

test('rows a trillion times lighter than the rest are still told apart', async () => {
  const table = tableFrom({ x: [1, 2, 3, 4, 5], y: [0, 0, 1, 0, 1], w: [1, 1e-12, 1e-12, 1e-12, 1] })
  for (const name of ['DecisionTreeClassifier', 'DecisionTreeRegressor'])
    expect(await predictions(await fit(name, table, { target: 'y', weight: 'w' }), table)).toEqual([
      0, 0, 1, 0, 1,
    ])
})

test.each([null, 1])(
  'oncePerPath uses every feature it can, and none twice, with maxFeatures %s',
  async (maxFeatures) => {
    const params = { oncePerPath: true, maxFeatures }
    const { tree, depth } = (
      await fit('DecisionTreeRegressor', await sample('iris', 'sepal_width'), { params })
    ).attributes
    function check(node, above) {
      if (tree.childrenLeft[node] < 0) return
      expect(above).not.toContain(tree.feature[node])
      for (const child of [tree.childrenLeft[node], tree.childrenRight[node]])
        check(child, [...above, tree.feature[node]])
    }
    check(0, [])
    expect(depth).toBe(4)
  },
)

test('many small categories are split off one at a time, so that they cannot outbid a real signal', async () => {
  const rows = Array.from({ length: 200 }, (_, row) => row)
  const y = rows.map((row) => Number((row >> 1) % 5 === 0 ? row < 100 : row >= 100))
  const town = rows.map((row) => `town ${row >> 1}`)
  const { tree, featureNames } = (await classify({ town, x: rows.map((row) => Number(row >= 100)), y }))
    .attributes
  expect(featureNames[tree.feature[0]]).toBe('x')
  const model = await classify({ town, y })
  expect(await predictions(model, tableFrom({ town }))).toEqual(y)
})
