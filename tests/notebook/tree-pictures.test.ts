import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { fit } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { fixture } from '../support/data.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

const CLASSIFIER = 'DecisionTreeClassifier'
const REGRESSOR = 'DecisionTreeRegressor'
const passengers = { target: 'survived', features: ['pclass', 'sex', 'age', 'fare', 'embarked'] }

async function trained(source, cell) {
  const run = (await settled(watch([source, { id: 'model', inputs: { table: 'data' }, ...cell }]))).runOf(
    'model',
  )
  expect(run.error).toBeUndefined()
  return {
    table: run.inputs.table(),
    model: run.timeline.frames.at(-1).model,
    show: async (view = {}, frame = Infinity) => (await draw(run, frame, view)).picture,
  }
}

const rowOf = (table, row) =>
  Object.fromEntries(table.columns.map(({ name }) => [name, table.values(name)[row]]))

/** Reads one condition as a person would. */
function holds(condition, row) {
  const [, name, negation, list] = condition.match(/^(\w+) is (not )?(.*)$/) ?? []
  if (name)
    return (
      list.split(/, | or /).includes(Number.isNaN(row[name]) ? 'missing' : (row[name] ?? 'missing')) ===
      !negation
    )
  const [, low = '-Infinity', column, sign, bound, orMissing] = condition.match(
    /^\(?(?:(\S+) < )?(\w+) ([≤>]) (\S+)( or missing\)?)?$/,
  )
  if (Number.isNaN(row[column])) return orMissing !== undefined
  return row[column] > Number(low) && row[column] <= Number(bound) === (sign === '≤')
}

test.each([
  ['titanic', { op: CLASSIFIER, ...passengers, params: { maxDepth: 6, classWeight: 'balanced' } }],
  [
    'penguins',
    {
      op: CLASSIFIER,
      target: 'species',
      features: ['island', 'sex', 'body_mass_g'],
      prepare: { scale: 'standard' },
    },
  ],
  [
    'ames',
    {
      op: CLASSIFIER,
      target: 'Central_Air',
      features: ['Longitude', 'Lot_Area', 'Neighborhood'],
      params: { maxLeafNodes: 25 },
    },
  ],
])('on %s, every row meets just one copied rule, which gives what the model predicts', async (name, cell) => {
  const { table, model, show } = await trained(sampleCell(name), cell)
  const rules = (await show({ tab: 'Rules' })).rules.text.split('\n').map((line) => {
    const [, conditions, prediction, count] = line.match(/^If (.*) then (.*) \(([\d,]+) rows?\)$/)
    return { conditions: conditions.split(' and '), prediction, count: Number(count.replace(',', '')) }
  })
  const met = Array.from({ length: table.rowCount }, (_, index) => {
    const row = Object.fromEntries(cell.features.map((column) => [column, table.values(column)[index]]))
    return rules.filter(({ conditions }) => conditions.every((condition) => holds(condition, row)))
  })
  const predicted = Array.from((await model.predict(table)).values('prediction'), (label) => [String(label)])
  expect(met.map((found) => found.map(({ prediction }) => prediction))).toEqual(predicted)
  expect(rules.map(({ count }) => count)).toEqual(
    rules.map((rule) => met.filter(([found]) => found === rule).length),
  )
})

test.each(fixture('split-gains').cases)(
  "the gains on $sample with $params are scikit-learn's",
  async ({ sample, gainsByRows, ...cell }) => {
    const op = cell.params.criterion === 'squared_error' ? REGRESSOR : CLASSIFIER
    const { show } = await trained(sampleCell(sample), { op, ...cell })
    for (const selected of ['', 'L', 'R']) {
      const { rows, candidates } = (await show({ tab: 'Splits', selected })).gains
      const gains = Object.fromEntries(candidates.map(({ question, gain }) => [question.split(' ')[0], gain]))
      const wanted = Object.entries<number>(gainsByRows[rows]).map(([name, gain]) => [
        name,
        expect.closeTo(gain, 7),
      ])
      expect(gains).toEqual(Object.fromEntries(wanted))
      expect(candidates[0].isChosen).toBe(true)
    }
  },
)

test("a card counts the table's rows, whatever they weigh", async () => {
  const { show } = await trained(sampleCell('titanic'), {
    op: CLASSIFIER,
    ...passengers,
    params: { maxDepth: 1, classWeight: 'balanced' },
  })
  const cards = (await show()).nodes
    .slice(1)
    .map(({ rule, agreeing, rows }) => `${rule}: ${agreeing} of ${rows}`)
  expect(cards.toSorted()).toEqual(['sex is female: 339 of 466', 'sex is male: 682 of 843'])
})

test('a row is explained in its own values, gaps and unknown categories included', async () => {
  const { table, model, show } = await trained(sampleCell('titanic'), {
    op: CLASSIFIER,
    ...passengers,
    params: { maxDepth: 2 },
  })
  const { trail } = await show({ tried: { sex: 'male', age: 4 } })
  expect(trail).toMatchObject({ reasons: ['sex is male', 'age is 4 (≤ 9.5)'], prediction: '1', rows: 43 })
  expect((await show({ tried: { sex: 'male', age: null } })).trail.reasons[1]).toBe(
    'age is missing (> 9.5 or missing)',
  )
  expect((await show({ tried: { sex: 'unknown' } })).trail.reasons[0]).toBe(
    'sex is unknown (which goes with male)',
  )
  const predicted = (await model.predict(table)).values('prediction')
  for (const row of [0, 1, 15, 700, 1308]) {
    const { reasons, prediction } = (await show({ row })).trail
    expect([reasons[0], prediction]).toEqual([`sex is ${rowOf(table, row).sex}`, String(predicted[row])])
  }
})

test('rounding never puts a value on the wrong side of a bound', async () => {
  const large = await trained(inlineCell('x,y\n10000,a\n10001,b\n10000,a\n10001,b', { target: 'y' }), {
    op: CLASSIFIER,
  })
  expect((await large.show()).nodes.map(({ branch }) => branch)).toEqual(['', '≤ 10,000', '> 10,000'])
  const fine = await trained(
    inlineCell('x,y\n1.000002,a\n1.000004,b\n1.000002,a\n1.000004,b', { target: 'y' }),
    { op: CLASSIFIER },
  )
  expect((await fine.show({ row: 0 })).trail.reasons).toEqual(['x is 1.000002 (≤ 1.000003)'])
})

test('folds, a selection and the stored `top` each decide which nodes are shown', async () => {
  const { show } = await trained(sampleCell('iris'), { op: CLASSIFIER })
  const ways = async (view) => (await show(view)).nodes.map(({ way }) => way)
  expect(await ways({ folds: { R: 0 } })).toEqual(['', 'L', 'R'])
  expect(await ways({ folds: { '': 1e6 } })).toHaveLength(17)
  expect(await ways({ folds: { '': 0 }, selected: 'RL' })).toEqual(['', 'L', 'R', 'RL', 'RR'])
  expect(await ways({ levels: 2, top: 2 })).toEqual(['', 'L', 'R', 'RL', 'RR'])
  expect(await ways({ folds: [3], selected: 'no way', row: 1e9, top: -1, tab: 'Splits' })).toEqual(
    await ways({}),
  )
})

test.each([
  ['penguins', CLASSIFIER, { target: 'species', features: ['island', 'bill_length_mm'] }],
  ['diabetes', REGRESSOR, { target: 'progression', features: ['bmi', 's5'] }],
] as const)(
  'on %s, each price of the pruning path gives its tree, and its error when fitted fold by fold',
  async (name, op, columns) => {
    const params = { minSamplesLeaf: 8 }
    const { table, show } = await trained(sampleCell(name), {
      op,
      ...columns,
      params: { ...params, ccpAlpha: 0.01 },
    })
    const { steps } = (await show({ tab: 'Pruning' })).pruning
    const pruned = (rows, ccpAlpha) => fit(op, rows, { ...columns, params: { ...params, ccpAlpha } })
    expect([steps[0].leaves, steps.at(-1).price]).toEqual([1, 0])
    for (const { price, leaves } of steps)
      expect((await pruned(table, price)).attributes.nLeaves).toBe(leaves)

    const places = [...new Random(0).permutation(table.rowCount)]
    const { price, errors } = steps[2]
    let loss = 0
    for (let fold = 0; fold < 5; fold++) {
      const [kept, held] = [false, true].map((isHeld) =>
        table.take([...places.keys()].filter((row) => (places[row] % 5 === fold) === isHeld)),
      )
      const predicted = (await (await pruned(kept, price)).predict(held)).values('prediction')
      for (const [row, truth] of Array.from(held.values(columns.target)).entries())
        loss += op === CLASSIFIER ? Number(truth !== predicted[row]) : (truth - predicted[row]) ** 2
    }
    expect(errors.unseen).toBeCloseTo((loss / table.rowCount) ** (op === CLASSIFIER ? 1 : 0.5), 9)
  },
)

const lines = (count, line) => Array.from({ length: count }, (_, row) => line(row)).join('\n')

test.each([
  ['two rows', 'x,y\n1,0\n2,1'],
  ['nothing to split on', `x,y\n${lines(30, (row) => `7,${row % 2}`)}`],
  ['a class of one row', `x,y\n${lines(30, (row) => `${row},${Number(row === 3)}`)}`],
  [
    'telling gaps and dates',
    `x,when,y\n${lines(30, (row) => `${row % 2 ? '' : row},2024-01-${10 + (row % 9)},${(row % 2) + Number(row % 9 > 5)}`)}`,
  ],
])('every tab can be drawn with %s', async (_, csv) => {
  for (const op of [CLASSIFIER, REGRESSOR, 'HistGradientBoostingRegressor', 'ExtraTreesClassifier']) {
    const { show } = await trained(inlineCell(csv, { target: 'y' }), { op, params: { minSamplesLeaf: 1 } })
    for (const tab of ['Splits', 'Rules', 'Pruning']) {
      const { nodes, trail, rules, gains, pruning } = await show({ tab, row: 1 })
      const written = JSON.stringify({ nodes, trail, rules, gains, pruning })
      expect(written).not.toMatch(/null|NaN|undefined|Infinity/)
    }
  }
})

test("a booster's trees add up to its prediction, and its curve grows with the replay", async () => {
  const cell = { op: 'HistGradientBoostingRegressor', target: 'progression', params: { maxIter: 6 } }
  const { table, model, show } = await trained(sampleCell('diabetes'), cell)
  const truth = Array.from<number>(table.values('progression'))
  const mean = truth.reduce((sum, value) => sum + value) / truth.length
  const { answers, index, trail } = await show({ row: 9 })
  expect([index, trail.paint]).toEqual([5, answers[5]])
  expect(answers.reduce((sum, step) => sum + step, mean)).toBeCloseTo(
    (await model.predict(table)).values('prediction')[9],
    9,
  )
  expect((await show({ tree: 0 })).rowDomain[1]).toBeCloseTo(Math.max(...truth) - mean, 9)
  const early = await show({ tree: 4 }, 1)
  expect([early.index, early.curves.series[0].x, early.curves.extent[0].x.length]).toEqual([1, [0, 1, 2], 7])
})

test("the answers of a forest's trees average to its prediction, and AdaBoost's weigh up to its vote", async () => {
  const params = { nEstimators: 7 }
  const forest = await trained(sampleCell('diabetes'), {
    op: 'RandomForestRegressor',
    params: { ...params, oobScore: true },
  })
  const { answers, curves } = await forest.show({ row: 3, tree: 2 })
  const predicted = (await forest.model.predict(forest.table)).values('prediction')
  expect(answers.reduce((sum, answer) => sum + answer) / 7).toBeCloseTo(predicted[3], 9)
  expect(curves.series[0].y).toEqual(forest.model.attributes.oobCurve)

  const { table, model, show } = await trained(sampleCell('iris'), { op: 'AdaBoostClassifier', params })
  const classes = (await model.predict(table)).values('prediction')
  for (const row of [0, 70, 149]) {
    const picture = await show({ row })
    const votes = [0, 0, 0]
    picture.answers.forEach((label, tree) => (votes[label] += model.attributes.estimatorWeights[tree]))
    expect(picture.cloud.colouring.labels[votes.indexOf(Math.max(...votes))]).toBe(classes[row])
  }
})
