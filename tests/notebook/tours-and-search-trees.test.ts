import { expect, test } from 'vitest'
import { exportNotebook, runStep, tableFrom } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { plain } from '../support/data.ts'
import { inlineCell, notebookOf, sampleCell, samples, settled, until, watch } from '../support/notebooks.ts'
import { refusal } from '../support/refusals.ts'

const on = (op, params = {}) => ({ id: op, op, params, inputs: { table: 'data' } })
const stepOn = (op, columns, params = {}) => runStep(op, { inputs: { table: tableFrom(columns) }, params })

async function pictureOf(data, cell) {
  const run = (await settled(watch([data, cell]))).runOf(cell.id)
  expect(run.error).toBeUndefined()
  return (await draw(run, Infinity, {})).picture
}

test('a tour gives the rows in the order of their visits', async () => {
  const { tables, headline } = await stepOn('Tour', { x: [0, 4, 4, 0], y: [0, 3, 0, 3], stop: [5, 6, 7, 8] })
  expect(plain(tables.table)).toMatchObject({ stop_2: [1, 2, 3, 4], leg: [3, 4, 3, 4], stop: [5, 7, 6, 8] })
  expect(headline).toBe('A tour of 4 stops, 14 long: the shortest there is')
})

test.each([
  ['iris', { rounds: 30 }],
  ['penguins', { method: 'tabu', rounds: 600 }],
  ['iris', { method: 'genetic', polish: false, rounds: 100 }],
])(
  "a tour's replay on %s with %j only improves, and each frame is as long as it says",
  async (name, params) => {
    const { frames, cloud } = await pictureOf(sampleCell(name), on('Tour', { population: 4, ...params }))
    const { x, y } = cloud
    const lengths = frames.map(({ length }) => length)
    expect(lengths).toEqual(lengths.toSorted((a, b) => b - a))
    expect(lengths.at(-1)).toBeLessThan(lengths[0])
    expect(frames.length).toBeLessThanOrEqual(200)
    expect([frames[0].round, frames.at(-1).round]).toEqual([1, params.rounds])
    for (const { rows, length, strengths } of frames) {
      const legTo = (row, stop) => Math.hypot(x[row] - x[rows.at(stop - 1)], y[row] - y[rows.at(stop - 1)])
      expect([...rows].map(legTo).reduce((sum, leg) => sum + leg)).toBeCloseTo(length, 6)
      expect(strengths.every((strength) => strength > 0 && strength <= 1)).toBe(true)
    }
  },
)

test('a long search has a tour to show before it ends', async () => {
  const evaluator = watch([sampleCell('iris'), on('Tour', { rounds: 1e6 })])
  await until(() => evaluator.runOf('Tour')?.interim)
  expect(evaluator.runOf('Tour').interim.outputs.table.rowCount).toBe(150)
  evaluator.update(notebookOf([]))
  await settled(evaluator)
})

test('the two search trees come out as a table, with what they cost', async () => {
  const { tables, summary } = await stepOn('BinarySearchTree', { n: [1, null, 2, 2, 3, 4] }, { count: 3 })
  expect(plain(tables.table)).toEqual({
    tree: ['plain', 'plain', 'plain', 'balanced', 'balanced', 'balanced'],
    key: [1, 2, 3, 2, 1, 3],
    parent: [NaN, 1, 2, NaN, 2, 2],
    level: [1, 2, 3, 1, 2, 2],
    inorder: [1, 2, 3, 2, 1, 3],
    preorder: [1, 2, 3, 1, 2, 3],
    postorder: [3, 2, 1, 3, 1, 2],
    levelorder: [1, 2, 3, 1, 2, 3],
  })
  expect(summary).toEqual({
    keys: 3,
    plain: { height: 3, comparisons: 3, rotations: 0 },
    balanced: { height: 2, comparisons: 3, rotations: 1 },
  })
})

test('each operation is told step by step', async () => {
  const operations = 'Insert  b b\n\nremove b b\nfind z'
  const { chapters } = await pictureOf(inlineCell('word\nc\na'), on('BinarySearchTree', { operations }))
  const told = chapters.map(({ frames }) => [...new Set(frames.map(([, balanced]) => balanced.words))])
  expect(told.slice(1)).toEqual([
    [
      'b b < c: go left.',
      'b b > a: go right.',
      'b b hangs where the search for it ends.',
      'Out of balance: rotate left, lifting b b above a.',
      'Out of balance: rotate right, lifting b b above c.',
      'b b is added, after 2 comparisons and 2 rotations.',
    ],
    [
      'b b = b b: here it is.',
      'It has two children, so look for the least key on its right: c?',
      'c, the next larger key, takes the place of b b.',
      'b b is removed, after 1 comparison.',
    ],
    ['z > c: go right.', 'z is not there, after 1 comparison.'],
  ])
})

test('columns of amounts are chosen before codes for classes', async () => {
  const { cloud } = await pictureOf(sampleCell('titanic'), on('SpatialTree'))
  const { column } = await pictureOf(sampleCell('titanic'), on('BinarySearchTree'))
  expect([column, cloud.xAxis.label, cloud.yAxis.label]).toEqual(['age', 'age', 'fare'])
})

test('an empty tree takes any operation', async () => {
  const { summary } = await stepOn(
    'BinarySearchTree',
    { n: [1] },
    { count: 0, operations: 'remove 1\ninorder' },
  )
  expect(summary.keys).toBe(0)
})

test.each(['kd', 'quad'])('the picture of a %s tree accounts for every row', async (tree) => {
  const picture = await pictureOf(sampleCell('penguins'), on('SpatialTree', { tree, at: '40, 18', count: 7 }))
  const { boxes, visits, cloud, measuredAt, droppedAt } = picture
  const rowsIn = (action) =>
    visits.reduce(
      (sum, visit) => sum + (visit.action === action ? boxes[visit.box].end - boxes[visit.box].start : 0),
      0,
    )
  expect(rowsIn('measure') + rowsIn('prune')).toBe(342)
  expect(measuredAt.filter(Number.isFinite).length).toBe(rowsIn('measure'))
  const distanceOf = (row) => Math.hypot(cloud.x[row] - 40, cloud.y[row] - 18)
  const placed = [...cloud.x.keys()].filter((row) => distanceOf(row) >= 0)
  const kept = placed.filter((row) => measuredAt[row] < Infinity && droppedAt[row] === Infinity)
  expect(new Set(kept)).toEqual(new Set(placed.sort((a, b) => distanceOf(a) - distanceOf(b)).slice(0, 7)))
})

test.each([
  [
    'BinarySearchTree',
    { operations: 'find 1\nplant 2' },
    /Line 2, "plant 2": an operation starts with insert/,
  ],
  ['BinarySearchTree', { operations: 'find' }, /find needs a key/],
  ['BinarySearchTree', { operations: 'find oak' }, /must be a number, like those of "x"/],
  ['BinarySearchTree', { operations: 'inorder 1' }, /takes no key/],
  ['BinarySearchTree', { operations: 'inorder\n'.repeat(101) }, /101 operations; the limit is 100/],
  ['SpatialTree', { at: '1, two' }, /two numbers, as in/],
])('%s refuses bad settings %#', async (op, params, message) => {
  expect((await refusal(stepOn(op, { x: [1, 2], y: [3, 4] }, params))).message).toMatch(message)
})

test('Python names each of the steps as left out', async () => {
  const cells = [sampleCell('iris'), on('Tour', { rounds: 1 }), on('BinarySearchTree'), on('SpatialTree')]
  const exported = await exportNotebook(notebookOf(cells), 'python', { samples })
  expect(exported.differences.filter(({ message }) => message.startsWith('Left out')).length).toBe(3)
})
