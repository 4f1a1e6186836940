import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { run, sampleCell } from '../support/notebooks.ts'

const ofCode = (warnings, wanted) => warnings.filter(({ code }) => code === wanted)
const stump = { params: { maxDepth: 1 } }

async function warningsOn(name, op, extras = {}) {
  const { model } = await run([
    sampleCell(name),
    { id: 'model', op, inputs: { table: 'data' }, ...stump, ...extras },
  ])
  expect(model.status).toBe('done')
  return model.warnings
}

test('Titanic as it comes gives a model and a warning about boat, which its remedy ends', async () => {
  const leaks = ofCode(await warningsOn('titanic', 'DecisionTreeClassifier'), 'target-leak')
  expect(leaks.map(({ remedy }) => remedy.label)).toEqual(['Leave out "boat"'])
  const { features } = leaks[0].remedy
  expect(features).toContain('sex')
  expect(ofCode(await warningsOn('titanic', 'DecisionTreeClassifier', { features }), 'target-leak')).toEqual(
    [],
  )
})

test.each([
  ...['iris', 'wine', 'penguins', 'breast-cancer', 'digits'].map((name) => [name, 'DecisionTreeClassifier']),
  ...['diabetes', 'ames'].map((name) => [name, 'DecisionTreeRegressor']),
])('there is no alarm on %s', async (name, op) => {
  const warnings = await warningsOn(name, op)
  expect([...ofCode(warnings, 'target-leak'), ...ofCode(warnings, 'rare-classes')]).toEqual([])
})

const rowsOf = (count, extras) =>
  tableFrom(
    Array.from({ length: count }, (_, row) => ({ a: (row * 37) % 101, b: (row * 53) % 97, ...extras(row) })),
  )

test.each([
  ['the target under other names', 'Classifier', (row) => ({ y: row % 3, leak: 'xyz'[row % 3] })],
  ['a code for the target', 'Classifier', (row) => ({ y: 'xyz'[row % 3], leak: 10 * (row % 3) })],
  [
    'the target in other units',
    'Regressor',
    (row) => ({ y: Math.sin(row), leak: 1e9 + 2.54 * Math.sin(row) }),
  ],
  [
    'a gap that follows the target',
    'Classifier',
    (row) => ({ y: row % 2, leak: row % 2 ? Math.sin(row) : null }),
  ],
])('%s is found in a long table', async (_, kind, extras) => {
  const { warnings } = await fit(`DecisionTree${kind}`, rowsOf(12_000, extras), { target: 'y', ...stump })
  expect(ofCode(warnings, 'target-leak').map(({ remedy }) => remedy.features)).toEqual([['a', 'b']])
})

test('a column with a different value in each row gives nothing away', async () => {
  const table = rowsOf(300, (row) => ({ y: row % 2, serial: row }))
  expect((await fit('DecisionTreeClassifier', table, { target: 'y', ...stump })).warnings).toEqual([])
})

test('rare classes are named with their counts', async () => {
  const table = rowsOf(500, (row) => ({ y: row % 50 ? 'honest' : 'fraud' }))
  const { warnings } = await fit('DecisionTreeClassifier', table, { target: 'y', ...stump })
  expect(ofCode(warnings, 'rare-classes')[0].message).toMatch(/^"fraud" \(10 rows\) is rare among 500 rows/)
})
