import { expect, test } from 'vitest'
import { draw, formFor, tryRow } from '../../src/notebook/pictures/draw.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

async function runsOf(source, model, tested?) {
  const evaluator = await settled(
    watch([
      source,
      ...(tested ? [{ ...tested, id: 'tested' }] : []),
      { id: 'model', op: 'DecisionTreeClassifier', inputs: { table: 'data' }, ...model },
      { id: 'score', op: 'Evaluate', inputs: { model: 'model', table: tested ? 'tested' : 'data' } },
    ]),
  )
  return { model: evaluator.runOf('model'), score: evaluator.runOf('score') }
}

const pictureOf = async (run, view) => (await draw(run, 0, view)).picture

test.each(fixture('classification').evaluated)(
  'on $name, the summary and its baselines equal scikit-learn’s',
  async (expected) => {
    const { score } = await runsOf(sampleCell(expected.name), {
      features: expected.features,
      params: { maxDepth: 2 },
    })
    const { summary } = score.result
    for (const key of Object.keys(expected.model)) {
      expectClose(
        [summary[key], summary.baselines[key]],
        [expected.model[key], expected.baselines[key]],
        1e-10,
      )
    }
    expect(summary.baseline).toBe(summary.baselines.accuracy)
  },
)

test('the usual threshold gives the overview’s matrix, and the curves enclose the stated areas', async () => {
  const { score } = await runsOf(sampleCell('titanic'), {
    features: ['pclass', 'age', 'fare'],
    params: { maxDepth: 4 },
  })
  const { summary } = score.result
  const { stops } = (await pictureOf(score, { tab: 'Threshold' })).panel
  expect(stops.find(({ threshold }) => threshold === 0.5).counts).toEqual(summary.confusion)
  expect(stops.at(-1).recall).toBe(0)
  const { plots } = (await pictureOf(score, { tab: 'Curves' })).panel
  const areas = plots.map(({ lines: [{ x, y }] }) =>
    x.slice(1).reduce((sum, to, at) => sum + ((to - x[at]) * (y[at] + y[at + 1])) / 2, 0),
  )
  expectClose(areas, [summary.rocAuc, summary.averagePrecision], 0.003)
})

const trained = inlineCell('x,y\n1,a\n2,a\n3,b\n4,b\n5,c\n6,c', { target: 'y' })

test.each([
  ['lack a class', 'x,y\n1,a\n3,b\n5,b', 5],
  ['have a new class', 'x,y\n1,a\n3,b\n5,z', 5],
  ['are of one class', 'x,y\n1,a\n3,a', 2],
])('every view can be drawn of rows that %s', async (_, csv, tabCount) => {
  const { score } = await runsOf(trained, {}, inlineCell(csv))
  const { tabs } = await pictureOf(score, { tab: 'gone' })
  expect(tabs).toHaveLength(tabCount)
  for (const tab of tabs) {
    const text = JSON.stringify(
      [score.result.summary, await pictureOf(score, { tab, class: 'c' })],
      (__, value) => (typeof value === 'number' ? String(value) : value),
    )
    expect(text).not.toMatch(/NaN|Infinity|undefined/)
  }
})

test('residuals are actual less predicted, and errors in dates are told in days', async () => {
  const dated = inlineCell('x,y\n1,2024-01-01\n1,2024-01-05\n2,2024-03-01', { target: 'y' })
  const { score } = await runsOf(dated, { op: 'DecisionTreeRegressor' })
  const { panel, meaning } = await pictureOf(score, { tab: 'Residuals' })
  expect([...panel.cloud.y]).toEqual([-2, 2, 0])
  expect(meaning).toContain('off by 1.333 days')
})

test('a real row, put through the form, gets the prediction that it has in its table', async () => {
  const { model: run } = await runsOf(sampleCell('penguins'), { params: { maxDepth: 2 } })
  const { model, table } = run.result.outputs.model
  const predicted = await model.predict(table)
  // The fourth penguin has no measurements.
  for (const row of [0, 3, 200, 343]) {
    const { fields, origin } = await formFor(run, row)
    expect(origin).toEqual({ number: row + 1, truth: table.values('species')[row] })
    const { prediction, chances } = await tryRow(
      run,
      Infinity,
      Object.fromEntries(fields.map(({ name, value }) => [name, value])),
    )
    expect(prediction).toBe(predicted.values('prediction')[row])
    expect(chances[0].value).toBe(predicted.values(`probability:${prediction}`)[row])
  }
})

test('a tried row may hold anything, under any name', async () => {
  const { model } = await runsOf(
    inlineCell('__proto__,kind,y\n1,p,a\n2,q,a\n8,p,b\n9,q,b', { target: 'y' }),
    {},
  )
  const answers = await Promise.all(
    ['1', '9'].map((value) => tryRow(model, Infinity, JSON.parse(`{"__proto__":${value},"kind":[]}`))),
  )
  expect(answers.map(({ prediction }) => prediction)).toEqual(['a', 'b'])
  expect((await tryRow(model, Infinity, { kind: 'new' })).warnings[0]).toContain('not seen in training')
})
