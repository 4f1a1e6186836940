import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readPoints, writePoints } from '../../src/core/drawn-points.ts'
import { cosOfTurns, sinOfTurns } from '../../src/core/portable-trig.ts'
import { backdropOf } from '../../src/notebook/pictures/made-up.ts'
import { generateStep } from '../../src/notebook/steps/made-up.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain } from '../support/data.ts'
import { notebookOf, run, settled, watch } from '../support/notebooks.ts'

const expected = fixture('shapes')
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2)

async function tableOf(op, params, seed = 0) {
  const evaluator = watch([])
  evaluator.update(notebookOf([{ id: 'data', op, params }], { seed }))
  return (await settled(evaluator)).runOf('data').result.outputs.table
}
async function rowsOf(params) {
  const columns = Object.values(plain(await tableOf('Generate', params)))
  return columns[0].map((_, row) => columns.map((values) => values[row]))
}

test('the portable sine and cosine agree with the engine’s', () => {
  const turns = Array.from({ length: 2001 }, (_, step) => (step - 1000) / 400)
  expectClose(
    turns.map(sinOfTurns),
    turns.map((turn) => Math.sin(2 * Math.PI * turn)),
    5e-15,
  )
  expectClose(
    turns.map(cosOfTurns),
    turns.map((turn) => Math.cos(2 * Math.PI * turn)),
    5e-15,
  )
})

test.each(['moons', 'circles'])('without noise, %s are scikit-learn’s points', async (shape) => {
  const spelled = (rows) =>
    rows.map(([x, y, label]) => [Math.round(x * 1e9), Math.round(y * 1e9), label].join()).toSorted()
  expect(spelled(await rowsOf({ shape, rows: 21, noise: 0 }))).toEqual(spelled(expected[shape]))
})

test('the swiss roll has scikit-learn’s statistics, and without noise lies on its spiral', async () => {
  const columns = Object.values(
    plain(await tableOf('Generate', { shape: 'swissRoll', rows: 100_000, noise: 0.5 })),
  )
  expectClose(columns.map(mean), expected.swissRoll.means, 0.08)
  expectClose(columns.map(deviation), expected.swissRoll.deviations, 0.01)
  const rows = await rowsOf({ shape: 'swissRoll', noise: 0 })
  expectClose(
    rows.map(([x, , z]) => [x, z]),
    rows.map(([, , , t]) => [t * Math.cos(t), t * Math.sin(t)]),
    1e-12,
  )
})

test('blobs are equal in size, centred in the box, and of deviation 1 by default', async () => {
  const rows = await rowsOf({ shape: 'blobs', rows: 20_001, classes: 4 })
  const blobs = ['A', 'B', 'C', 'D'].map((name) => rows.filter((row) => row[2] === name))
  expect(blobs.map(({ length }) => length)).toEqual([5001, 5000, 5000, 5000])
  const axes = blobs.flatMap((blob) => [0, 1].map((axis) => blob.map((row) => row[axis])))
  expectClose(axes.map(deviation), Array(8).fill(1), 0.04)
  expect(Math.max(...axes.map((values) => Math.abs(mean(values))))).toBeLessThan(10.1)
})

test('spirals turn as they widen, evenly spaced, and XOR follows the signs', async () => {
  const rows = await rowsOf({ shape: 'spirals', noise: 0, classes: 4 })
  const onArm = ([x, y, label]) => {
    const radius = Math.hypot(x, y)
    const angle = 2 * Math.PI * ((0.8 * (radius - 0.3)) / 2.2 + 'ABCD'.indexOf(label) / 4)
    return [radius * Math.cos(angle), radius * Math.sin(angle)]
  }
  expectClose(
    rows.map(([x, y]) => [x, y]),
    rows.map(onArm),
    1e-12,
  )
  const squares = await rowsOf({ shape: 'xor', noise: 0 })
  expect(squares.map((row) => row[2])).toEqual(squares.map(([x, y]) => (x * y > 0 ? 'A' : 'B')))
})

test.each([
  ['line', (x) => x],
  ['parabola', (x) => 2 * x * x - 1],
  ['wave', (x) => Math.sin(2 * Math.PI * x)],
  ['steps', (x) => Math.floor(2 * x) / 2],
])('the %s strays from its curve by the noise', async (shape, curve) => {
  const errors = (await rowsOf({ shape, rows: 10_000, noise: 0.3 })).map(([x, y]) => y - curve(x))
  expectClose([mean(errors), deviation(errors)], [0, 0.3], 0.01)
})

test.each(generateStep.declaration.params.shape.options)(
  '$value follows the seed and marks its target',
  async ({ value: shape, holdsClasses }) => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => tableOf('Generate', { shape }, seed)),
    )
    expect(plain(again)).toEqual(plain(first))
    expect(plain(other)).not.toEqual(plain(first))
    expect(first.columns.at(-1)).toEqual({
      name: 'y',
      type: holdsClasses ? 'category' : 'number',
      role: 'target',
    })
    expect(Object.values(plain(await tableOf('Generate', { shape, rows: 2 }))).flat()).not.toContain(NaN)
  },
)

test('drawn points survive being written, to a tenth', () => {
  const tenths = (most) => fc.integer({ min: 0, max: 10 * most }).map((value) => value / 10)
  const point = fc.record({ x: tenths(160), y: tenths(100), label: fc.nat(5) })
  fc.assert(
    fc.property(fc.array(point), (points) => {
      expect(readPoints(writePoints(points))).toEqual(points)
    }),
    { seed: 1 },
  )
})

test('a drawing is a table, in which a class keeps its place among the levels', async () => {
  const table = await tableOf('Draw', { points: 'C1.5,2 A160,0' })
  expect(plain(table)).toEqual({ x1: [1.5, 160], x2: [2, 0], y: ['C', 'A'] })
  expect([...table.column('y').codes]).toEqual([2, 0])
  expect((await tableOf('Draw', { points: '' })).rowCount).toBe(0)
})

test.each([
  ['A1,1 G1,1', /point 2 .* got "G1,1"/],
  ['A161,1', /up to 160,100/],
  ['A1', /got "A1"/],
  ['A1,1 '.repeat(2001), /more than 2,000/],
])('bad points are named, case %#', async (points, message) => {
  expect((await run([{ id: 'data', op: 'Draw', params: { points } }])).data.error.message).toMatch(message)
})

test('the backdrop shows a classifier’s regions from the top left, in the classes’ own colours', async () => {
  const evaluator = watch([
    { id: 'data', op: 'Draw', params: { points: 'A80,90 C80,60' } },
    { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'data' } },
  ])
  const { side, values } = await backdropOf((await settled(evaluator)).runOf('tree'))
  expect([...values]).toEqual(
    Array.from({ length: side * side }, (_, cell) => (cell < (side * side) / 4 ? 0 : 2)),
  )
})
